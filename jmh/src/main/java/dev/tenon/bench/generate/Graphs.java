package dev.tenon.bench.generate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the benchmark graphs, and each contender's wiring of them, from one description. The build
 * runs this file on its own before compiling, so it uses nothing but the JDK.
 */
public final class Graphs {
  private static final String HEADER =
      """
      package dev.tenon.bench.graph;
      import dev.tenon.*;
      import jakarta.inject.*;
      import java.util.*;
      import java.util.function.*;
      @javax.annotation.processing.Generated("Graphs")
      """;

  private static final String LIST = "private final List<Object> lines = new ArrayList<>(); ";
  private static final String CHECK = "if (d0.name.isEmpty()) throw new IllegalStateException(); ";

  /** The fields and the statements of the classes that do more than store their arguments. */
  private static final Map<String, String> FIELDS =
      Map.of("Invoices", LIST, "Audit", LIST, "Basket", LIST);

  private static final Map<String, String> STATEMENTS =
      Map.of("Permissions", CHECK, "Audit", CHECK);

  /** A class, its scope annotation (none for a transient), and what its constructor takes. */
  private record Service(String name, String scope, List<String> needs) {
    Service(String name, String scope, String... needs) {
      this(name, scope, List.of(needs));
    }

    /**
     * Fills {@code template} for each dependency: {@code $} is its class and {@code #} its
     * position.
     */
    String each(String template, String separator) {
      return IntStream.range(0, needs.size())
          .mapToObj(i -> template.replace("$", needs.get(i)).replace("#", "" + i))
          .collect(Collectors.joining(separator));
    }

    boolean isScoped() {
      return !scope.isEmpty() && !scope.equals("Singleton");
    }
  }

  private final Path folder;
  private final Map<String, Service> services = new LinkedHashMap<>();

  private Graphs(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) throws IOException {
    Graphs graphs =
        new Graphs(Files.createDirectories(Path.of(arguments[0], "dev/tenon/bench/graph")));
    graphs.describe();
    for (Service service : graphs.services.values()) {
      graphs.writeClass(service);
    }
    graphs.writeWiring();
  }

  private void describe() {
    add("Config", "Singleton");

    // Ten transients: a root, three branches, six leaves.
    for (int i = 4; i < 10; i++) {
      add("Part" + i, "", "Config");
    }
    for (int i = 1; i < 4; i++) {
      add("Part" + i, "", "Part" + (2 * i + 2), "Part" + (2 * i + 3));
    }
    add("Part0", "", "Part1", "Part2", "Part3");

    // A request: a diamond of four scoped services under one transient.
    add("Session", "PerRequest", "Config");
    add("Users", "PerRequest", "Session");
    add("Orders", "PerRequest", "Session");
    add("Checkout", "PerRequest", "Users", "Orders");
    add("Handler", "", "Checkout", "Config");

    // A hundred scoped services: a binary tree of 90, each of which also uses one of 10 shared
    // ones.
    for (int i = 99; i >= 0; i--) {
      Stream<Integer> below =
          Stream.concat(
              Stream.of(2 * i + 1, 2 * i + 2).filter(child -> child < 90), Stream.of(90 + i % 10));
      add(
          "Wide" + i,
          "PerWideRequest",
          i >= 90
              ? new String[] {"Config"}
              : below.map(child -> "Wide" + child).toArray(String[]::new));
    }

    // The realistic request, above a Connection and an Account that factories make.
    add("Items", "PerPurchase", "Connection");
    add("Stock", "PerPurchase", "Connection");
    add("Invoices", "PerPurchase", "Connection");
    add("Audit", "PerPurchase", "Account");
    add("Permissions", "PerPurchase", "Account");
    add("Pricing", "PerPurchase", "Items", "Config");
    add("Basket", "PerPurchase", "Items", "Stock", "Pricing");
    add("Purchase", "PerPurchase", "Basket", "Invoices", "Permissions", "Audit");

    for (int i = 0; i < 50; i++) {
      add("Root" + i, "", "Part" + (4 + i % 6), "Config");
    }
  }

  private void add(String name, String scope, String... needs) {
    services.put(name, new Service(name, scope, needs));
  }

  private void writeClass(Service s) throws IOException {
    // avaje-inject cannot give a scoped dependency to a prototype, so its contender makes the
    // Handler itself.
    String mark =
        !s.scope.isEmpty()
            ? "@" + s.scope
            : s.name.equals("Handler") ? "" : "@io.avaje.inject.Prototype";
    write(
        s.name,
        mark
            + " public final class "
            + s.name
            + " { "
            + s.each("public final $ d#; ", "")
            + FIELDS.getOrDefault(s.name, "")
            + "@Inject public "
            + s.name
            + "("
            + s.each("$ d#", ", ")
            + ") { "
            + STATEMENTS.getOrDefault(s.name, "")
            + s.each("this.d# = d#; ", "")
            + "} }");
  }

  private void writeWiring() throws IOException {
    write(
        "ByHand",
        "public final class ByHand {\n"
            + byHand("Part0", "transients")
            + byHand("Handler", "request")
            + byHand("Wide0", "wideRequest")
            + byHand("Purchase", "purchase", "Connection theConnection", "Account theAccount")
            + "public static List<Supplier<Object>> roots(Config config) { return List.of("
            + all("Root", s -> "() -> " + expression(s.name), ",\n")
            + "); }\n}");
    write(
        "DaggerRoots",
        "public interface DaggerRoots {\n"
            + all("Root", s -> "Provider<" + s.name + "> get" + s.name + "();\n", "")
            + "default List<Provider<?>> roots() { return List.of("
            + all("Root", s -> "get" + s.name + "()", ", ")
            + "); }\n}");
    write(
        "Classes",
        "public final class Classes {\npublic static final List<Class<?>> ALL = List.of("
            + all("", s -> s.name + ".class", ", ")
            + ");\npublic static final List<Class<?>> ROOTS = List.of("
            + all("Root", s -> s.name + ".class", ", ")
            + ");\n}");
    write(
        "ActiveJWiring",
        "public final class ActiveJWiring extends io.activej.inject.module.AbstractModule { @Override protected void configure() {\n"
            + all(
                "",
                s ->
                    "bind("
                        + s.name
                        + ".class).to("
                        + s.name
                        + "::new"
                        + s.each(", $.class", "")
                        + ")"
                        + (s.name.equals("Handler") ? ".in(PerRequest.class)" : "")
                        + (s.scope.isEmpty()
                            ? ".asTransient()"
                            : s.scope.equals("Singleton") ? "" : ".in(" + s.scope + ".class)")
                        + ";\n",
                "")
            + "} }");
    write(
        "SpringWiring",
        "public final class SpringWiring { public static void register(org.springframework.context.support.GenericApplicationContext c) {\n"
            + all(
                "",
                s ->
                    "c.registerBean(\""
                        + s.name
                        + "\", "
                        + s.name
                        + ".class, () -> new "
                        + s.name
                        + "("
                        + s.each("($) c.getBean(\"$\")", ", ")
                        + "), d -> d.setScope(\""
                        + (s.scope.isEmpty()
                            ? "prototype"
                            : s.scope.equals("Singleton") ? "singleton" : "request")
                        + "\"));\n",
                "")
            + "} }");
  }

  /** A method that creates each scoped service once, in a local variable. */
  private String byHand(String root, String method, String... given) {
    Set<String> locals = new LinkedHashSet<>();
    collectScoped(root, locals);
    return "public static Object "
        + method
        + Stream.concat(Stream.of("Config config"), Stream.of(given))
            .collect(Collectors.joining(", ", "(", ") {\n"))
        + locals.stream()
            .map(name -> "var the" + name + " = " + construct(name) + ";\n")
            .collect(Collectors.joining())
        + "return "
        + expression(root)
        + "; }\n";
  }

  private void collectScoped(String name, Set<String> found) {
    if (!services.containsKey(name)) {
      return;
    }
    service(name).needs.forEach(need -> collectScoped(need, found));
    if (service(name).isScoped()) {
      found.add(name);
    }
  }

  private String expression(String name) {
    return name.equals("Config")
        ? "config"
        : services.containsKey(name) && service(name).scope.isEmpty()
            ? construct(name)
            : "the" + name;
  }

  private String construct(String name) {
    return "new "
        + name
        + service(name).needs.stream()
            .map(this::expression)
            .collect(Collectors.joining(", ", "(", ")"));
  }

  private Service service(String name) {
    return requireNonNull(services.get(name));
  }

  private String all(String prefix, Function<Service, String> line, String separator) {
    return services.values().stream()
        .filter(s -> s.name.matches(prefix + ".*"))
        .map(line)
        .collect(Collectors.joining(separator));
  }

  /** Leaves an unchanged file alone, so that Maven does not compile everything again. */
  private void write(String name, String body) throws IOException {
    Path file = folder.resolve(name + ".java");
    if (!Files.exists(file) || !Files.readString(file).equals(HEADER + body)) {
      Files.writeString(file, HEADER + body);
    }
  }
}
