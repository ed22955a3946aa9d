package dev.tenon.endpoints.internal.dispatch;

import dev.tenon.Container;
import dev.tenon.InjectionPoint;
import dev.tenon.Lifetime;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.MatchedRoute;
import dev.tenon.endpoints.internal.binding.BodyValue;
import dev.tenon.endpoints.internal.binding.CredentialValue;
import dev.tenon.endpoints.internal.binding.RequestValueCollector;
import dev.tenon.endpoints.internal.binding.RequestValueFactory;
import dev.tenon.endpoints.internal.binding.ScopedRequestValues;
import dev.tenon.endpoints.internal.guards.PassedGuards;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import dev.tenon.internal.support.GraphWalker;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs one route in one container: its guards in order, and then the plan of its method.
 *
 * <p>Each step first reads the request values of its part of the graph, so no service is created
 * with an invalid value. A guard that does not pass stops everything after it. If the method's own
 * values are invalid, its dependencies with valid values still run, since their refusal (a 401 or a
 * 404) says more than a 422. Immutable; what belongs to one request is in a {@link ValueCheck}.
 */
public final class RouteHandler {
  private record Step(
      ServiceGraph.Service service,
      Resolver<?> resolver,
      RouteGuard guard,
      List<RequestValueCollector.ValueUse> values) {}

  private record Match(String method, String template, Method handler) implements MatchedRoute {}

  public final RouteDefinition endpoint;
  public final MatchedRoute match;
  public final List<String> variables;
  private final ServiceGraph graph;
  private final List<Step> guards = new ArrayList<>();
  private final Step method;
  private final Resolver<PassedGuards> passed;

  /** Whether the route may read its body by itself, through the servlet request. */
  public final boolean streamsBody;

  /** Whether the method may have other threads at work before it returns. */
  private final boolean answersLater;

  public RouteHandler(
      RouteDefinition endpoint,
      List<RouteGuard> order,
      Container container,
      RequestValueFactory values) {
    this.endpoint = endpoint;
    this.match =
        new Match(
            endpoint.isSocket() ? "GET" : endpoint.httpMethod(),
            endpoint.path().toString(),
            endpoint.method());
    this.variables = endpoint.path().variables();
    this.graph = container.graph();
    this.passed = container.resolver(PassedGuards.class);
    Class<?> returned = endpoint.method().getReturnType();
    this.answersLater =
        CompletionStage.class.isAssignableFrom(returned)
            || Flow.Publisher.class.isAssignableFrom(returned);

    RequestValueCollector reach = new RequestValueCollector(values);
    for (RouteGuard guard : order) {
      guards.add(step(guard, container, reach));
    }
    method = step(RouteGuard.of(endpoint.key()), container, reach);

    List<ServiceGraph.Service> roots =
        Stream.concat(guards.stream(), Stream.of(method)).map(Step::service).toList();
    streamsBody =
        RequestValueCollector.of(endpoint, order, graph, values).stream()
                .noneMatch(use -> use.value().isInBody())
            && GraphWalker.reachable(roots).stream()
                .anyMatch(service -> service.key().rawType() == HttpServletRequest.class);
  }

  private static Step step(RouteGuard step, Container container, RequestValueCollector reach) {
    ServiceGraph.Service service = container.graph().find(step.key()).orElseThrow();
    // Credentials first: no body is read for a request that has none.
    List<RequestValueCollector.ValueUse> uses =
        reach.add(service).stream()
            .sorted(Comparator.comparing(use -> !(use.value() instanceof CredentialValue)))
            .toList();
    return new Step(service, container.resolver(step.key()), step, uses);
  }

  /**
   * Returns what the method returned; or null if a guard answered through {@code response} itself.
   */
  public @Nullable Object call(
      Scope scope, ScopedRequestValues request, HttpServletResponse response) {
    ValueCheck verdict = new ValueCheck(scope, request);
    if (!passGuards(verdict, response::isCommitted)) {
      return null;
    }

    verdict.prepareAll(method);
    if (!verdict.isClean()) {
      verdict.runValidPartsOf(method.service);
      verdict.throwIfInvalid();
    }
    return invoke(scope);
  }

  /** Runs all of a WebSocket's route that needs no message. */
  public void admitHandshake(
      Scope scope, ScopedRequestValues request, HttpServletResponse response) {
    ValueCheck verdict = new ValueCheck(scope, request);
    if (!passGuards(verdict, response::isCommitted)) {
      return;
    }

    for (RequestValueCollector.ValueUse use : method.values) {
      if (use.value() instanceof BodyValue) {
        verdict.deferUntilMessage(use.point());
      } else {
        verdict.prepare(use);
      }
    }
    verdict.runValidPartsOf(method.service);
    verdict.throwIfInvalid();
  }

  public boolean hasGuards() {
    return !guards.isEmpty();
  }

  /** Runs a WebSocket's guards again, and throws their refusal. */
  public void checkGuards(Scope scope, ScopedRequestValues handshake) {
    var unused = passGuards(new ValueCheck(scope, handshake), () -> false);
  }

  /** Runs the method for a message to a WebSocket that was admitted. */
  public @Nullable Object handleMessage(Scope scope, ScopedRequestValues message) {
    ValueCheck verdict = new ValueCheck(scope, message);
    verdict.prepareAll(method);
    verdict.throwIfInvalid();
    return invoke(scope);
  }

  private @Nullable Object invoke(Scope scope) {
    if (answersLater) {
      scope.share();
    }
    return ((Optional<?>) method.resolver.get(scope)).orElse(null);
  }

  /** Returns true if every guard passed, and false if one answered by itself. Else it throws. */
  private boolean passGuards(ValueCheck verdict, BooleanSupplier isAnswered) {
    for (int i = 0; i < guards.size(); i++) {
      Step step = guards.get(i);
      verdict.prepareAll(step);
      if (verdict.isClean()) {
        step.guard.check().accept(step.resolver.get(verdict.scope));
      } else {
        verdict.runValidPartsOf(step.service);
      }

      if (isAnswered.getAsBoolean()) {
        return false;
      }
      if (!verdict.isClean()) {
        listLaterProblems(verdict, i + 1);
        verdict.throwIfInvalid();
      }
      passed.get(verdict.scope).add(step.guard);
    }
    return true;
  }

  /** A guard could not run, so the 422 lists only what can be found without application code. */
  private void listLaterProblems(ValueCheck verdict, int nextGuard) {
    Stream.concat(guards.stream().skip(nextGuard), Stream.of(method))
        .flatMap(step -> step.values.stream())
        .filter(use -> use.value().isSideEffectFree())
        .forEach(verdict::prepare);
  }

  /**
   * What is wrong with one request's values. A dependency whose own values are valid still runs,
   * and its refusal wins.
   */
  private final class ValueCheck {
    private final Scope scope;
    private final ScopedRequestValues request;
    private final ProblemCollector problems = new ProblemCollector();
    private final Set<InjectionPoint> invalid = new HashSet<>();
    private final Map<ServiceGraph.Service, Boolean> validity = new HashMap<>();
    private final Set<ServiceGraph.Service> tried = new HashSet<>();
    private @Nullable HttpException unreadable;

    /** How many of the invalid points only wait for a WebSocket's message. */
    private int deferred;

    ValueCheck(Scope scope, ScopedRequestValues request) {
      this.scope = scope;
      this.request = request;
    }

    void prepareAll(Step step) {
      for (RequestValueCollector.ValueUse use : step.values) {
        prepare(use);
      }
    }

    void prepare(RequestValueCollector.ValueUse use) {
      try {
        if (!request.prepare(use.point(), use.value(), problems)) {
          invalid.add(use.point());
        }
      } catch (HttpException refusal) {
        if (use.value() instanceof CredentialValue) {
          throw refusal;
        }
        invalid.add(use.point());
        unreadable = unreadable != null ? unreadable : refusal;
      }
    }

    void deferUntilMessage(InjectionPoint point) {
      deferred += invalid.add(point) ? 1 : 0;
    }

    boolean isClean() {
      return invalid.size() == deferred;
    }

    boolean isValid(ServiceGraph.Service service) {
      Boolean valid = invalid.isEmpty() ? Boolean.TRUE : validity.get(service);
      if (valid == null) {
        valid = Collections.disjoint(invalid, service.suppliedPoints());
        for (ServiceGraph.Dependency dependency : service.dependencies()) {
          valid &= dependency.isDeferred() || isValid(dependency.target());
        }
        validity.put(service, valid);
      }
      return valid;
    }

    void runValidPartsOf(ServiceGraph.Service service) {
      for (ServiceGraph.Dependency dependency : service.dependencies()) {
        ServiceGraph.Service part = dependency.target();
        if (dependency.isDeferred() || part.lifetime() == Lifetime.SINGLETON || !tried.add(part)) {
          continue;
        }
        // The inside of a decorated service has no key of its own.
        if (isValid(part) && graph.find(part.key()).orElseThrow() == part) {
          scope.get(part.key());
        } else {
          runValidPartsOf(part);
        }
      }
    }

    void throwIfInvalid() {
      if (!isClean()) {
        throw unreadable != null ? unreadable : problems.toException();
      }
    }
  }
}
