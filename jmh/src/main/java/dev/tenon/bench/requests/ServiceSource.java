package dev.tenon.bench.requests;

import dev.tenon.bench.requests.RequestGraph.Kind;
import dev.tenon.bench.requests.RequestGraph.Need;
import dev.tenon.bench.requests.RequestGraph.Service;
import dev.tenon.bench.requests.RequestGraph.Style;
import dev.tenon.bench.requests.RequestGraph.Trait;
import dev.tenon.bench.requests.RequestGraph.Via;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Writes the classes of a {@link RequestGraph}, and the pieces that every contender's wiring
 * shares.
 */
final class ServiceSource {
  private ServiceSource() {}

  static <T> String join(Collection<T> items, String separator, Function<T, String> text) {
    return items.stream().map(text).collect(Collectors.joining(separator));
  }

  static String classes(RequestGraph graph) {
    return join(
        graph.services(),
        "\n",
        service ->
            service.kind() == Kind.LIST
                ? "public interface Plugin" + service.id() + " {}"
                : classOf(service, graph));
  }

  private static String classOf(Service service, RequestGraph graph) {
    List<String> supertypes = new ArrayList<>();
    graph.ofKind(Kind.LIST).stream()
        .filter(list -> list.needs().stream().anyMatch(need -> need.target().id() == service.id()))
        .forEach(list -> supertypes.add("Plugin" + list.id()));
    StringBuilder source = new StringBuilder();
    if (service.is(Trait.INTERFACE)) {
      source.append(
          "public interface I%d %s {}\n"
              .formatted(
                  service.id(),
                  supertypes.isEmpty() ? "" : "extends " + String.join(",", supertypes)));
      supertypes.add(service.type());
    }
    if (service.is(Trait.CLOSEABLE)) {
      supertypes.add("AutoCloseable");
    }
    boolean injected = service.kind() != Kind.INPUT && service.style() != Style.PROVIDES;
    source.append(
        "%s public static final class %s %s {"
            .formatted(
                injected ? scope(service) : "",
                service.className(),
                supertypes.isEmpty() ? "" : "implements " + String.join(",", supertypes)));
    source.append(
        service.is(Trait.CLOSEABLE)
            ? "public boolean closed; public void close() { closed = true; }"
            : "");
    source.append(service.is(Trait.TRANSACTION) ? "public boolean committed;" : "");
    if (service.style() == Style.FIELDS) {
      return source
          + join(service.needs(), "", need -> "@Inject public " + declaration(need) + ";")
          + "@Inject public "
          + service.className()
          + "() {} }";
    }
    source.append(
        service.is(Trait.BUSY) ? "public final List<Object> log = new ArrayList<>();" : "");
    source.append(join(service.needs(), "", need -> "public final Object " + name(need) + ";"));
    source.append(
        "%s public %s(%s) {"
            .formatted(injected ? "@Inject" : "", service.className(), parameters(service)));
    for (Need need : service.needs()) {
      String value = name(need) + (need.via() == Via.CALLED_PROVIDER ? ".get()" : "");
      source.append(
          "this.%s = %s;"
              .formatted(
                  name(need),
                  service.is(Trait.BUSY) ? "Objects.requireNonNull(" + value + ")" : value));
    }
    return source + "} }";
  }

  /** Dagger's annotation for its lifetime. */
  static String scope(Service service) {
    return switch (service.kind()) {
      case SINGLETON -> "@Singleton";
      case SCOPED -> "@InRequest";
      default -> "";
    };
  }

  static String name(Need need) {
    return "d" + need.target().id();
  }

  private static String declaration(Need need) {
    String form =
        switch (need.via()) {
          case DIRECT -> "%s %s";
          case OPTIONAL -> "Optional<%s> %s";
          default -> "Provider<%s> %s";
        };
    return form.formatted(need.target().type(), name(need));
  }

  static String parameters(Service service) {
    return join(service.needs(), ", ", ServiceSource::declaration);
  }

  /** Returns statements that create the service from these arguments, and leave it in {@code s}. */
  static String creation(Service service, Function<Need, String> argument) {
    if (service.kind() == Kind.LIST) {
      return "%s s = List.of(%s);".formatted(service.type(), join(service.needs(), ", ", argument));
    }
    if (service.style() == Style.FIELDS) {
      return "var s = new "
          + service.className()
          + "();"
          + join(
              service.needs(), "", need -> "s." + name(need) + " = " + argument.apply(need) + ";");
    }
    return "var s = new %s(%s);"
        .formatted(service.className(), join(service.needs(), ", ", argument));
  }

  /** Returns the services that a request has to end, newest first. */
  static List<Service> resources(RequestGraph graph) {
    List<Service> resources =
        new ArrayList<>(
            graph.used().stream()
                .filter(service -> service.is(Trait.CLOSEABLE) || service.is(Trait.TRANSACTION))
                .toList());
    Collections.reverse(resources);
    return resources;
  }

  /**
   * Returns the rest of a request for a contender without teardown: it resolves, and then commits
   * and closes by hand.
   */
  static String resolveAndEnd(RequestGraph graph, Function<Service, String> get) {
    List<Service> resources = resources(graph);
    return "Object[] results = {"
        + join(graph.roots(), ", ", get)
        + "};"
        + join(
            resources,
            "",
            service ->
                "var r%d = (%s) %s;"
                    .formatted(service.id(), service.className(), get.apply(service)))
        + join(
            resources,
            "",
            service ->
                service.is(Trait.TRANSACTION) ? "r" + service.id() + ".committed = true;" : "")
        + join(
            resources,
            "",
            service -> service.is(Trait.CLOSEABLE) ? "r" + service.id() + ".close();" : "")
        + "return results;";
  }
}
