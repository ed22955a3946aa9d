package dev.tenon.endpoints.internal.routes;

import dev.tenon.Container;
import dev.tenon.InjectionPoint;
import dev.tenon.Lifetime;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.values.BodyValue;
import dev.tenon.endpoints.internal.values.Problems;
import dev.tenon.endpoints.internal.values.RequestValues;
import dev.tenon.endpoints.internal.values.Secret;
import dev.tenon.endpoints.internal.values.Values;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A route joined to one container: runs its preconditions, then the plan of its method. */
public final class Handler {
  private record Step(
      ServiceGraph.Service service,
      Resolver<?> resolver,
      Consumer<Object> test,
      List<Reach.Use> values) {}

  public final Endpoint endpoint;
  public final List<String> variables;
  private final ServiceGraph graph;
  private final List<Step> guards = new ArrayList<>();
  private final Step method;

  /** Whether the route may read its body by itself, through the servlet request. */
  public final boolean streamsBody;

  public Handler(Endpoint endpoint, List<Precondition> order, Container container, Values values) {
    this.endpoint = endpoint;
    this.variables = endpoint.path().variables();
    this.graph = container.graph();

    Reach reach = new Reach(values);
    for (Precondition guard : order) {
      guards.add(step(guard, container, reach));
    }
    method = step(Precondition.of(endpoint.key()), container, reach);

    List<ServiceGraph.Service> roots =
        Stream.concat(guards.stream(), Stream.of(method)).map(Step::service).toList();
    streamsBody =
        Reach.of(endpoint, order, graph, values).stream().noneMatch(use -> use.value().isInBody())
            && SocketChecks.below(roots, edge -> true).stream()
                .anyMatch(service -> service.key().rawType() == HttpServletRequest.class);
  }

  private static Step step(Precondition step, Container container, Reach reach) {
    ServiceGraph.Service service = container.graph().find(step.key()).orElseThrow();
    // Credentials first: no body is read for a request that has none.
    List<Reach.Use> uses =
        reach.add(service).stream()
            .sorted(Comparator.comparing(use -> !(use.value() instanceof Secret)))
            .toList();
    return new Step(service, container.resolver(step.key()), step.test(), uses);
  }

  /**
   * Returns what the method returned; or null if a guard answered through {@code response} itself.
   */
  public @Nullable Object call(Scope scope, RequestValues request, HttpServletResponse response) {
    Verdict verdict = new Verdict(scope, request);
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

  /** Runs all of a socket's route that needs no message. */
  public void admit(Scope scope, RequestValues request, HttpServletResponse response) {
    Verdict verdict = new Verdict(scope, request);
    if (!passGuards(verdict, response::isCommitted)) {
      return;
    }

    for (Reach.Use use : method.values) {
      if (use.value() instanceof BodyValue) {
        verdict.withhold(use.point());
      } else {
        verdict.prepare(use);
      }
    }
    verdict.runValidPartsOf(method.service);
    verdict.throwIfInvalid();
  }

  /** Runs a socket's guards again, and throws their refusal. */
  public void checkGuards(Scope scope, RequestValues handshake) {
    var unused = passGuards(new Verdict(scope, handshake), () -> false);
  }

  /** Runs the method for a message to a socket that was admitted. */
  public @Nullable Object receive(Scope scope, RequestValues message) {
    Verdict verdict = new Verdict(scope, message);
    verdict.prepareAll(method);
    verdict.throwIfInvalid();
    return invoke(scope);
  }

  private @Nullable Object invoke(Scope scope) {
    return ((Optional<?>) method.resolver.get(scope)).orElse(null);
  }

  /** Returns true if every guard passed, and false if one answered by itself. Else it throws. */
  private boolean passGuards(Verdict verdict, BooleanSupplier isAnswered) {
    for (int i = 0; i < guards.size(); i++) {
      Step guard = guards.get(i);
      verdict.prepareAll(guard);
      if (verdict.isClean()) {
        guard.test.accept(guard.resolver.get(verdict.scope));
      } else {
        verdict.runValidPartsOf(guard.service);
      }

      if (isAnswered.getAsBoolean()) {
        return false;
      }
      if (!verdict.isClean()) {
        listLaterProblems(verdict, i + 1);
        verdict.throwIfInvalid();
      }
    }
    return true;
  }

  /** A guard could not run, so the 422 lists only what can be found without application code. */
  private void listLaterProblems(Verdict verdict, int nextGuard) {
    Stream.concat(guards.stream().skip(nextGuard), Stream.of(method))
        .flatMap(step -> step.values.stream())
        .filter(use -> use.value().isInert())
        .forEach(verdict::prepare);
  }

  /**
   * What is wrong with one request's values. A dependency whose own values are valid still runs,
   * and its refusal wins.
   */
  private final class Verdict {
    private final Scope scope;
    private final RequestValues request;
    private final Problems problems = new Problems();
    private final Set<InjectionPoint> invalid = new HashSet<>();
    private final Map<ServiceGraph.Service, Boolean> validity = new HashMap<>();
    private final Set<ServiceGraph.Service> tried = new HashSet<>();
    private @Nullable HttpException unreadable;

    /** How many of the invalid points only wait for a socket's message. */
    private int withheld;

    Verdict(Scope scope, RequestValues request) {
      this.scope = scope;
      this.request = request;
    }

    void prepareAll(Step step) {
      for (Reach.Use use : step.values) {
        prepare(use);
      }
    }

    void prepare(Reach.Use use) {
      try {
        if (!request.prepare(use.point(), use.value(), problems)) {
          invalid.add(use.point());
        }
      } catch (HttpException refusal) {
        if (use.value() instanceof Secret) {
          throw refusal;
        }
        invalid.add(use.point());
        unreadable = unreadable != null ? unreadable : refusal;
      }
    }

    void withhold(InjectionPoint point) {
      withheld += invalid.add(point) ? 1 : 0;
    }

    boolean isClean() {
      return invalid.size() == withheld;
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
