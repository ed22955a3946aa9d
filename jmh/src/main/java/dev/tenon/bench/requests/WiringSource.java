package dev.tenon.bench.requests;

import static dev.tenon.bench.requests.ServiceSource.creation;
import static dev.tenon.bench.requests.ServiceSource.join;
import static dev.tenon.bench.requests.ServiceSource.name;
import static dev.tenon.bench.requests.ServiceSource.parameters;
import static dev.tenon.bench.requests.ServiceSource.resolveAndEnd;

import dev.tenon.bench.requests.RequestGraph.Kind;
import dev.tenon.bench.requests.RequestGraph.Need;
import dev.tenon.bench.requests.RequestGraph.Service;
import dev.tenon.bench.requests.RequestGraph.Style;
import dev.tenon.bench.requests.RequestGraph.Trait;
import dev.tenon.bench.requests.RequestGraph.Via;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Writes a {@link RequestGraph} as one class, with a nested {@code Supplier} for each contender
 * that serves one request.
 */
public final class WiringSource {
  public static final List<String> CONTENDERS =
      List.of(
          "Hand",
          "Tenon",
          "TenonConfined",
          "Dagger",
          "ActiveJSpecialized",
          "ActiveJUnsynchronized");

  private final RequestGraph graph;
  private final List<Service> inputs;

  public WiringSource(RequestGraph graph) {
    this.graph = graph;
    this.inputs = graph.ofKind(Kind.INPUT);
  }

  /** Returns the binary name of a contender's class. */
  public static String className(int seed, String contender) {
    return "seed" + seed + ".Request$" + contender;
  }

  public String source() {
    return """
        package seed%d;
        import io.activej.inject.*;
        import jakarta.inject.*;
        import java.lang.annotation.*;
        import java.util.*;
        import java.util.function.*;
        public final class Request {
        @jakarta.inject.Scope @io.activej.inject.annotation.ScopeAnnotation
        @Retention(RetentionPolicy.RUNTIME) public @interface InRequest {}
        @io.activej.inject.annotation.ScopeAnnotation(threadsafe = false)
        @Retention(RetentionPolicy.RUNTIME) public @interface OnOneThread {}
        """
            .formatted(graph.seed())
        + String.join(
            "\n",
            ServiceSource.classes(graph),
            base(),
            hand(),
            tenon(),
            dagger(),
            activeJ("ActiveJSpecialized", "InRequest"),
            activeJ("ActiveJUnsynchronized", "OnOneThread"),
            "}");
  }

  String base() {
    return "public abstract static class Contender implements Supplier<Object> {"
        + join(inputs, "", input -> "S# in# = new S#();".replace("#", "" + input.id()))
        + "}";
  }

  String hand() {
    Function<Need, String> argument =
        need -> {
          String form =
              switch (need.via()) {
                case DIRECT -> "s%d()";
                case OPTIONAL -> "Optional.of(s%d())";
                default -> "() -> s%d()";
              };
          return form.formatted(need.target().id());
        };
    Function<Service, String> method =
        service -> {
          String form =
              switch (service.kind()) {
                case INPUT -> "TYPE s#() { return in#; }";
                case SINGLETON, SCOPED ->
                    "TYPE s#; TYPE s#() { if (s# == null) { CREATE s# = s; } return s#; }";
                default -> "TYPE s#() { CREATE return s; }";
              };
          return form.replace("#", "" + service.id())
              .replace("TYPE", service.type())
              .replace("CREATE", creation(service, argument));
        };
    return "public static final class Hand extends Contender {"
        + join(graph.ofKind(Kind.SINGLETON), "\n", method)
        + "final class Memo {"
        + join(
            graph.services(),
            "\n",
            service -> service.kind() == Kind.SINGLETON ? "" : method.apply(service))
        + "Object serve() {"
        + resolveAndEnd(graph, service -> "s" + service.id() + "()")
        + "} }"
        + "public Object get() { return new Memo().serve(); } }";
  }

  private String tenon() {
    return "public static class Factories {"
        + join(graph.services(), "\n", WiringSource::tenonFactory)
        + "}\n"
        + "public static class Tenon extends Contender { final dev.tenon.Container container = builder().install(new Factories())"
        + join(graph.services(), "\n", WiringSource::tenonRegistration)
        + ".build();"
        + join(
            graph.roots(),
            "",
            root ->
                "final dev.tenon.Resolver<?> r%d = container.resolver(%s.class);"
                    .formatted(root.id(), root.type()))
        + "dev.tenon.ContainerBuilder builder() { return dev.tenon.Container.builder(); }"
        + "public Object get() { try (var scope = container.openScope()) {"
        + join(inputs, "", input -> "scope.set(S#.class, in#);".replace("#", "" + input.id()))
        + "Object[] results = {"
        + join(graph.roots(), ", ", root -> "r" + root.id() + ".get(scope)")
        + "}; scope.complete(); return results; } } }\n"
        + "public static final class TenonConfined extends Tenon { dev.tenon.ContainerBuilder builder() { return super.builder().confineScopes(); } }";
  }

  static boolean hasFactory(Service service) {
    return service.style() == Style.PROVIDES && service.kind() != Kind.LIST;
  }

  private static String tenonFactory(Service service) {
    if (!hasFactory(service)) {
      return "";
    }
    boolean hook = service.is(Trait.TRANSACTION);
    return "@dev.tenon.Provides %s %s s%d(%s%s) { %s %s return s; }"
        .formatted(
            ServiceSource.scope(service).replace("InRequest", "dev.tenon.Scoped"),
            service.type(),
            service.id(),
            parameters(service),
            hook ? ", dev.tenon.Teardown teardown" : "",
            creation(service, ServiceSource::name),
            hook ? "teardown.onComplete(failure -> s.committed = failure == null);" : "");
  }

  private static String tenonRegistration(Service service) {
    String classes = "(" + service.type() + ".class, " + service.className() + ".class)";
    return hasFactory(service)
        ? ""
        : switch (service.kind()) {
          case INPUT -> ".addScopeInput(" + service.type() + ".class)";
          case LIST ->
              join(
                  service.needs(),
                  "",
                  need ->
                      ".addToList(Plugin%d.class, %s.class)"
                          .formatted(service.id(), need.target().type()));
          case SINGLETON -> ".addSingleton" + classes;
          case SCOPED -> ".addScoped" + classes;
          case TRANSIENT -> ".addTransient" + classes;
        };
  }

  private String dagger() {
    Set<String> optional = new TreeSet<>();
    graph.services().stream()
        .flatMap(service -> service.needs().stream())
        .filter(need -> need.via() == Via.OPTIONAL)
        .forEach(need -> optional.add(need.target().type()));
    Map<Integer, Service> fetched = new TreeMap<>();
    Stream.concat(graph.roots().stream(), ServiceSource.resources(graph).stream())
        .forEach(service -> fetched.put(service.id(), service));
    return "@dagger.Module public interface AppModule {"
        + join(graph.ofKind(Kind.SINGLETON), "\n", WiringSource::daggerBinding)
        + "}\n"
        + "@dagger.Module public interface RequestModule {"
        + join(
            graph.services(),
            "\n",
            service -> service.kind() == Kind.SINGLETON ? "" : daggerBinding(service))
        + join(
            optional,
            "",
            type ->
                "@dagger.Provides static Optional<%1$s> optional%1$s(%1$s s) { return Optional.of(s); }"
                    .formatted(type))
        + "}\n"
        + "@Singleton @dagger.Component(modules = AppModule.class) public interface App { Scoped.Opener requests(); }\n"
        + "@InRequest @dagger.Subcomponent(modules = RequestModule.class) public interface Scoped {"
        + join(fetched.values(), "", service -> service.type() + " s" + service.id() + "();")
        + "@dagger.Subcomponent.Factory interface Opener { Scoped open("
        + join(inputs, ", ", input -> "@dagger.BindsInstance S# in#".replace("#", "" + input.id()))
        + "); } }\n"
        + "public static final class Dagger extends Contender { final App app = DaggerRequest_App.create();"
        + "public Object get() { Scoped scope = app.requests().open("
        + join(inputs, ", ", input -> "in" + input.id())
        + ");"
        + resolveAndEnd(graph, service -> "scope.s" + service.id() + "()")
        + "} }";
  }

  private static String daggerBinding(Service service) {
    if (hasFactory(service) || service.kind() == Kind.LIST) {
      return "@dagger.Provides %s static %s s%d(%s) { %s return s; }"
          .formatted(
              ServiceSource.scope(service),
              service.type(),
              service.id(),
              parameters(service),
              creation(service, ServiceSource::name));
    }
    return service.is(Trait.INTERFACE)
        ? "@dagger.Binds I# s#(S# s);".replace("#", "" + service.id())
        : "";
  }

  private String activeJ(String contender, String scope) {
    Map<Integer, Service> provided = new TreeMap<>();
    graph.services().stream()
        .flatMap(service -> service.needs().stream())
        .filter(WiringSource::isProvider)
        .forEach(need -> provided.put(need.target().id(), need.target()));
    return "public static final class "
        + contender
        + " extends Contender { static { Injector.useSpecializer(); }"
        + "static final io.activej.inject.Scope SCOPE = io.activej.inject.Scope.of("
        + scope
        + ".class);"
        + join(
            graph.services(),
            "\n",
            service ->
                "static final Key<%s> K%d = new Key<>() {};"
                    .formatted(service.type(), service.id()))
        + join(
            provided.values(),
            "\n",
            service ->
                "static final Key<InstanceProvider<%s>> P%d = new Key<>() {};"
                    .formatted(service.type(), service.id()))
        + "final Injector injector = Injector.of(new io.activej.inject.module.AbstractModule() { protected void configure() {"
        + join(graph.services(), "\n", WiringSource::activeJBinding)
        + "} });"
        + "public Object get() { Injector scope = injector.enterScope(SCOPE);"
        + join(inputs, "", input -> "scope.putInstance(K#, in#);".replace("#", "" + input.id()))
        + resolveAndEnd(graph, service -> "scope.getInstance(K" + service.id() + ")")
        + "} }";
  }

  private static boolean isProvider(Need need) {
    return need.via() == Via.CALLED_PROVIDER || need.via() == Via.KEPT_PROVIDER;
  }

  private static String activeJBinding(Service service) {
    String body =
        service.kind() == Kind.INPUT
            ? "throw new IllegalStateException();"
            : creation(
                    service,
                    need -> {
                      String value = isProvider(need) ? name(need) + "::get" : name(need);
                      return need.via() == Via.OPTIONAL ? "Optional.of(" + value + ")" : value;
                    })
                + "return s;";
    String lifetime =
        switch (service.kind()) {
          case SINGLETON -> "";
          case INPUT, SCOPED -> ".in(SCOPE)";
          case TRANSIENT, LIST -> ".in(SCOPE).asTransient()";
        };
    return "bind(K%d).to((%s) -> { %s }%s)%s;"
        .formatted(
            service.id(),
            join(service.needs(), ", ", ServiceSource::name),
            body,
            join(
                service.needs(),
                "",
                need -> (isProvider(need) ? ", P" : ", K") + need.target().id()),
            lifetime);
  }
}
