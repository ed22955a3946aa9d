package dev.tenon.endpoints.server;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes the source of a random application, and keeps its own account of which guards protect
 * what. Guard {@code Gn} passes if the header {@code gn} is "ok".
 */
final class GuardedAppGenerator {
  static final int GUARDS = 6;

  private static final String[][] WRAPPERS = {
    {"Optional<%s>", "Optional.of(%s)"},
    {"List<%s>", "List.of(%s)"},
    {"List<? extends %s>", "List.of(%s)"},
    {"Map<String, %s>", "Map.of(\"\", %s)"},
    {"Optional<Set<%s>>", "Optional.of(Set.of(%s))"},
    {"AtomicReference<%s>", "new AtomicReference<>(%s)"},
    {"Box<%s>", "new Box<>(%s)"},
    {"Supplier<%s>", "new Box<>(%s)"},
  };

  /** Shared by all generated applications. */
  static String preamble() {
    StringBuilder source =
        new StringBuilder(
            """
        import dev.tenon.*;
        import dev.tenon.endpoints.*;
        import dev.tenon.endpoints.server.*;
        import jakarta.inject.*;
        import java.lang.annotation.*;
        import java.util.*;
        import java.util.concurrent.atomic.*;
        import java.util.function.*;
        class Trace {
          static volatile List<String> events;
          static void add(String event) { events.add(event); }
        }
        class Box<T> implements Supplier<T> {
          final T value;
          Box(T value) { this.value = value; }
          public T get() { return value; }
        }
        record Holder<T>(T value) {}
        interface Source<T, A> { T make(A argument); }
        """);
    for (int g = 0; g < GUARDS; g++) {
      source.append(
          """
          record G#(@Header("g#") String key) {
            G# { if (!key.equals("ok")) throw new HttpException(403, "No"); Trace.add("G#"); }
          }
          @Requires(G#.class) @Retention(RetentionPolicy.RUNTIME) @interface Bundle# {}
          @CheckedBy(Check#.class) @Retention(RetentionPolicy.RUNTIME) @interface Checked# {}
          record Check#(@Header("g#") String key) implements Guard<Checked#> {
            public void check(Checked# unused) { new G#(key); }
          }
          """
              .replace("#", Integer.toString(g)));
    }
    return source.toString();
  }

  /** For each service and for the handler, the guards that must have passed before it runs. */
  final Map<String, Set<Integer>> required = new HashMap<>();

  /** Whether it has a guard that could not run. */
  boolean mustBeRefused;

  final String source;

  private final Random random;
  private final StringBuilder types = new StringBuilder();
  private final StringBuilder setup = new StringBuilder();

  /** For each service, the types by which it can be injected. */
  private final List<List<String>> injectable = new ArrayList<>();

  private final Set<Integer> unused = new TreeSet<>();
  private final Set<Integer> routeGuards = new TreeSet<>();

  GuardedAppGenerator(int seed) {
    random = new Random(seed * 7919L);
    int services = 1 + random.nextInt(4);
    for (int i = 0; i < services; i++) {
      addService(i);
    }
    String endpoints = addRoute();

    source =
        """
        class App%d implements Function<List<String>, ContainerBuilder> {
          %s
          public ContainerBuilder apply(List<String> events) {
            Trace.events = events;
            ContainerBuilder b = Container.builder().install(new dev.tenon.servlet.ServletModule()).install(%s);
            b.addGeneric(Holder.class, Holder.class, Lifetime.SCOPED);
            %s
            %s
            return b;
          }
        }
        """
            .formatted(
                seed,
                types,
                endpoints,
                setup,
                IntStream.range(0, GUARDS)
                    .mapToObj(g -> "b.addScoped(G" + g + ".class).addScoped(Check" + g + ".class);")
                    .collect(Collectors.joining()));
  }

  private String guard(Set<Integer> guards) {
    int g = random.nextInt(GUARDS);
    guards.add(g);
    return List.of("@Requires(G#.class) ", "@Bundle# ", "@Checked# ")
        .get(random.nextInt(3))
        .replace("#", "" + g);
  }

  private String parameters(Collection<Integer> services) {
    unused.removeAll(services);
    return services.stream()
        .map(s -> injectable.get(s).get(random.nextInt(injectable.get(s).size())) + " p" + s)
        .collect(Collectors.joining(", "));
  }

  private void addService(int index) {
    String name = "S" + index;
    Set<Integer> guards = new TreeSet<>();
    required.put(name, guards);
    String guard = guard(guards);
    String parameters =
        parameters(IntStream.range(0, index).filter(s -> random.nextBoolean()).boxed().toList());
    String[] wrapper = WRAPPERS[random.nextInt(WRAPPERS.length)];
    String plain = "static class S# { S#() { Trace.add(\"S#\"); } }";
    String constructed = "{ S#(PARAMETERS) { Trace.add(\"S#\"); } }";
    String type = name;

    // Each case is the declarations, then the registrations.
    String[] shape =
        switch (random.nextInt(index == 0 ? 19 : 15)) {
          case 0 -> new String[] {"GUARD static class S# " + constructed, "addScoped(S#.class)"};
          case 1 ->
              new String[] {
                "GUARD interface I# {} static class S# implements I# " + constructed,
                "addTransient(S#.class)"
              };
          case 2 ->
              new String[] {
                "GUARD static class B#<T> {} static class S# extends B#<String> " + constructed,
                "addScoped(S#.class)"
              };
          case 3 -> {
            type = "I" + index;
            yield new String[] {
              "interface I# {} GUARD static class S# implements I# " + constructed,
              "addScoped(S#.class).alias(I#.class, S#.class)"
            };
          }
          case 4 -> {
            type = "I" + index;
            yield new String[] {
              "interface I# {} GUARD static class S# implements I# "
                  + constructed
                  + " record D#(I# inner) implements I# {}",
              "addScoped(I#.class, S#.class).decorate(I#.class, D#.class)"
            };
          }
          case 5 -> {
            type = "I" + index;
            yield new String[] {
              "interface I# {} record O#() implements I# {} GUARD static class S# implements I# "
                  + constructed,
              "addScoped(I#.class, O#.class).override(I#.class, S#.class)"
            };
          }
          case 6 ->
              new String[] {
                plain
                    + " static class M# { @Provides @Scoped GUARD S# s(PARAMETERS) { return new S#(); } }",
                "install(new M#())"
              };
          case 7 ->
              new String[] {
                plain
                    + " static class P# { @Provides @Scoped S# s(PARAMETERS) { return null; } } static class M# extends P# { @Override GUARD S# s(PARAMETERS) { return new S#(); } }",
                "install(new M#())"
              };
          case 8 ->
              new String[] {
                plain
                    + " abstract static class P#<T, A> { GUARD abstract T s(A a); } static class M# extends P#<S#, N#> { @Override @Provides S# s(N# n) { return new S#(); } } record N#(PARAMETERS) {}",
                "install(new M#()).addScoped(N#.class)"
              };
          case 9 ->
              new String[] {
                plain
                    + " interface A# { GUARD S# s(PARAMETERS); } static class P# { @Provides public S# s(PARAMETERS) { return new S#(); } } static class M# extends P# implements A# {}",
                "install(new M#())"
              };
          case 10 -> {
            type = "W" + index;
            yield new String[] {
              "GUARD "
                  + plain
                  + " static class W# extends Box<S#> { W#() { super(new S#()); } } static class M# { @Provides W# w(PARAMETERS) { return new W#(); } }",
              "install(new M#())"
            };
          }
          case 11 -> {
            type = name + "[]";
            yield new String[] {
              "GUARD "
                  + plain
                  + " static class M# { @Provides S#[] s(PARAMETERS) { return new S#[] {new S#()}; } }",
              "install(new M#())"
            };
          }
          case 12, 13 -> {
            type = wrapper[0].formatted(name);
            yield new String[] {
              "GUARD "
                  + plain
                  + " static class M# { @Provides @Scoped "
                  + type
                  + " s(PARAMETERS) { return "
                  + wrapper[1].formatted("new S#()")
                  + "; } }",
              "install(new M#())"
            };
          }
          case 14 -> {
            type = "List<I" + index + ">";
            yield new String[] {
              "interface I# {} GUARD static class S# implements I# " + constructed,
              "addScoped(S#.class).addToList(I#.class, S#.class)"
            };
          }
          case 15 -> new String[] {"GUARD " + plain, "addScoped(S#.class, Factory.of(S#::new))"};
          case 16 -> refused("GUARD " + plain, "addSingleton(S#.class, Factory.of(S#::new))");
          case 17 -> {
            type = wrapper[0].formatted(name);
            yield refused(
                "GUARD "
                    + plain
                    + " static class M# { @Provides @Singleton "
                    + type
                    + " s() { return "
                    + wrapper[1].formatted("new S#()")
                    + "; } }",
                "install(new M#())");
          }
          default ->
              refused(
                  "GUARD "
                      + plain
                      + " static class V# extends jakarta.servlet.http.HttpServlet { V#(Provider<S#> s) {} }",
                  "addScoped(S#.class).addSingleton(V#.class)");
        };

    types
        .append(
            shape[0]
                .replace("#", "" + index)
                .replace("GUARD", guard)
                .replace("PARAMETERS", parameters))
        .append('\n');
    setup.append("b.").append(shape[1].replace("#", "" + index)).append(";\n");
    injectable.add(
        List.of(type, "Optional<" + type + ">", "Provider<" + type + ">", "Holder<" + type + ">"));
    unused.add(index);
  }

  private String[] refused(String declarations, String registrations) {
    mustBeRefused = true;
    return new String[] {declarations, registrations};
  }

  private String maybeGuard() {
    return random.nextInt(4) == 0 ? guard(routeGuards) : "";
  }

  private String maybeRequires() {
    int g = random.nextInt(GUARDS * 2);
    if (g >= GUARDS) {
      return "";
    }
    routeGuards.add(g);
    return ".requires(G" + g + ".class)";
  }

  private String lookup(int service) {
    String get = "get(new Key<" + injectable.get(service).get(0) + ">() {})";
    return random.nextBoolean()
        ? "scope." + get + ";"
        : "scope.inChild(child -> child." + get + ");";
  }

  private String addRoute() {
    // The handler looks these up, and the controller takes the others.
    List<Integer> lookedUp = unused.stream().filter(s -> random.nextInt(3) == 0).toList();
    unused.removeAll(lookedUp);
    String lookups = lookedUp.stream().map(this::lookup).collect(Collectors.joining());
    String parameters = parameters(List.copyOf(unused));
    types.append(
        """
        record Item() { Item { Trace.add("Item"); } }
        %s interface Api<T> { %s @Get("/x") String get(T item, @Query int n); }
        %s abstract static class Base implements Api<Item> {}
        %s static class Controller extends Base {
          @Inject dev.tenon.Scope scope;
          Controller(%s) {}
          %s public String get(Item item, int n) { %s Trace.add("handler"); return "in"; }
        }
        """
            .formatted(
                maybeGuard(),
                maybeGuard(),
                maybeGuard(),
                maybeGuard(),
                parameters,
                maybeGuard(),
                lookups));
    setup.append("b.addScoped(Item.class);");
    String endpoints =
        "new Endpoints()"
            + maybeRequires()
            + ".group(\"\", outer -> outer"
            + maybeRequires()
            + ".group(\"\", inner -> inner"
            + maybeRequires()
            + ".controller(Controller.class)))";

    Set<Integer> all = new TreeSet<>(routeGuards);
    for (Set<Integer> guards : required.values()) {
      all.addAll(guards);
      guards.addAll(routeGuards);
    }
    required.put("Item", lookedUp.isEmpty() ? all : routeGuards);
    required.put("handler", all);
    return endpoints;
  }
}
