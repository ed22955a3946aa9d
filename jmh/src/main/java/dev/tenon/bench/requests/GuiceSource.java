package dev.tenon.bench.requests;

import static dev.tenon.bench.requests.ServiceSource.join;

import dev.tenon.bench.requests.RequestGraph.Kind;
import dev.tenon.bench.requests.RequestGraph.Service;
import dev.tenon.bench.requests.RequestGraph.Trait;
import dev.tenon.bench.requests.RequestGraph.Via;
import java.util.List;
import java.util.stream.Stream;

/** Writes a {@link RequestGraph} as one Guice module, which both Guice and Tenon run. */
public final class GuiceSource {
  public static final List<String> CONTENDERS = List.of("Hand", "Guice", "Tenon");

  private GuiceSource() {}

  public static String of(RequestGraph graph) {
    WiringSource wiring = new WiringSource(graph);
    List<Service> inputs = graph.ofKind(Kind.INPUT);
    List<Service> fetched =
        Stream.concat(graph.roots().stream(), ServiceSource.resources(graph).stream())
            .distinct()
            .toList();
    return """
    package seed%d;
    import jakarta.inject.*;
    import java.util.*;
    import java.util.function.*;
    public final class Request {
    %s
    public static class Services extends com.google.inject.AbstractModule {
      final ThreadLocal<Object[]> inputs = new ThreadLocal<>();
      protected void configure() { %s }
      %s
    }
    public abstract static class OnInjector extends Contender {
      final Services services = new Services();
      final com.google.inject.Injector injector = create();
      %s
      abstract com.google.inject.Injector create();
      Object serve() { services.inputs.set(new Object[] {%s}); %s }
    }
    public static final class Guice extends OnInjector {
      static final ThreadLocal<Map<Object, Object>> CACHE = new ThreadLocal<>();
      com.google.inject.Injector create() {
        return com.google.inject.Guice.createInjector(com.google.inject.Stage.PRODUCTION, services, binder -> {
          binder.disableCircularProxies();
          binder.bindScope(dev.tenon.Scoped.class, new com.google.inject.Scope() {
            public <T> com.google.inject.Provider<T> scope(com.google.inject.Key<T> key, com.google.inject.Provider<T> unscoped) {
              return () -> {
                Map<Object, Object> cache = CACHE.get();
                T value = (T) cache.get(unscoped);
                if (value == null) { cache.put(unscoped, value = unscoped.get()); }
                return value;
              };
            }
          });
        });
      }
      public Object get() { CACHE.set(new HashMap<>(64)); try { return serve(); } finally { CACHE.set(null); } }
    }
    public static final class Tenon extends OnInjector {
      final dev.tenon.Container container = injector.getInstance(dev.tenon.Container.class);
      com.google.inject.Injector create() { return dev.tenon.guice.TenonGuice.createInjector(com.google.inject.Stage.PRODUCTION, services); }
      public Object get() { return container.inScope(scope -> serve()); }
    } }
    """
        .formatted(
            graph.seed(),
            ServiceSource.classes(graph) + wiring.base() + wiring.hand(),
            join(graph.services(), "\n", GuiceSource::binding),
            join(graph.services(), "\n", service -> method(service, inputs)),
            join(
                fetched,
                "",
                service ->
                    "final Provider<%1$s> p%2$d = injector.getProvider(%1$s.class);"
                        .formatted(service.type(), service.id())),
            join(inputs, ", ", input -> "in" + input.id()),
            ServiceSource.resolveAndEnd(graph, service -> "p" + service.id() + ".get()"))
        .replace("@InRequest", "@dev.tenon.Scoped");
  }

  private static boolean isProvided(Service service) {
    return WiringSource.hasFactory(service)
        || service.kind() == Kind.LIST
        || service.kind() == Kind.INPUT;
  }

  private static String binding(Service service) {
    String optionals =
        join(
            service.needs(),
            "",
            need ->
                need.via() == Via.OPTIONAL
                    ? "com.google.inject.multibindings.OptionalBinder.newOptionalBinder(binder(), "
                        + need.target().type()
                        + ".class);"
                    : "");
    return isProvided(service)
        ? optionals
        : optionals
            + "bind("
            + service.type()
            + ".class)"
            + (service.is(Trait.INTERFACE) ? ".to(" + service.className() + ".class);" : ";");
  }

  private static String method(Service service, List<Service> inputs) {
    if (service.kind() == Kind.INPUT) {
      return "@com.google.inject.Provides S# s#() { return (S#) inputs.get()[%d]; }"
          .replace("#", "" + service.id())
          .formatted(inputs.indexOf(service));
    }
    return isProvided(service)
        ? "@com.google.inject.Provides %s %s s%d(%s) { %s return s; }"
            .formatted(
                ServiceSource.scope(service),
                service.type(),
                service.id(),
                ServiceSource.parameters(service),
                ServiceSource.creation(service, ServiceSource::name))
        : "";
  }
}
