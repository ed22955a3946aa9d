package dev.tenon.guice;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Writes the classes and the module of one seed. */
final class ModuleSource {
  private enum Style {
    LINKED,
    PROVIDES,
    NULL,
    PROVIDER_CLASS,
    PROVIDER_INSTANCE,
    INSTANCE,
    IMPLEMENTED_BY,
    PROVIDED_BY,
    CONSTRUCTOR,
    OVERRIDDEN,
    OPTIONAL_BINDER,
    UNBOUND
  }

  final int size;
  private final int seed;
  private final Random random;
  private final boolean hasCycles;
  private final List<Style> styles = new ArrayList<>();
  private final StringBuilder classes = new StringBuilder();
  private final StringBuilder bindings = new StringBuilder();
  private final StringBuilder overrides = new StringBuilder();
  private final StringBuilder methods = new StringBuilder();

  ModuleSource(int seed) {
    this.seed = seed;
    random = new Random(new SplittableRandom(seed).nextLong());
    size = 3 + random.nextInt(7);
    hasCycles = random.nextBoolean();
    for (int i = 0; i < size; i++) {
      styles.add(random.nextInt(4) == 0 ? Style.LINKED : pick(Style.values()));
    }
    for (int i = 0; i < size; i++) {
      addService(i);
    }
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Returns the declaration of a point of service {@code from}. */
  private String point(int from, String name, boolean mayGoBack) {
    int lowest = hasCycles && mayGoBack && random.nextInt(3) == 0 ? 0 : from + 1;
    if (lowest >= size) {
      return pick("@Named(\"number\") int ", "@Named(\"day\") java.time.DayOfWeek ", "Stage ")
          + name;
    }
    int to = lowest + random.nextInt(size - lowest);
    Style style = styles.get(to);
    String form =
        switch (style) {
          case NULL ->
              random.nextInt(8) == 0 ? "I#" : pick("@Recorded.Nullable I#", "Provider<I#>");
          case UNBOUND -> "C#";
          case OPTIONAL_BINDER -> pick("I#", "Optional<I#>", "Optional<Provider<I#>>");
          default ->
              pick(
                  "I#",
                  "I#",
                  "I#",
                  "C#",
                  "Provider<I#>",
                  "jakarta.inject.Provider<I#>",
                  "Set<I#>",
                  "Map<Class<?>, I#>",
                  "Map<Class<?>, Provider<I#>>");
        };
    return form.replace("#", "" + to) + " " + name;
  }

  private void addService(int id) {
    Style style = styles.get(id);
    String first = point(id, "a", true);
    String annotation =
        switch (style) {
          case IMPLEMENTED_BY -> "@ImplementedBy(C#.class)";
          case PROVIDED_BY -> "@ProvidedBy(P#.class)";
          default -> "";
        };
    int unbound = styles.lastIndexOf(Style.UNBOUND);
    String members =
        (random.nextBoolean() ? "@Inject public " + point(id, "field", true) + ";" : "")
            + (random.nextInt(3) == 0
                ? "@Inject void set(" + point(id, "b", true) + ") { record(\"set\", b); }"
                : "")
            + (random.nextInt(4) == 0 && unbound >= 0
                ? "@Inject(optional = true) public I" + unbound + " absent;"
                : "")
            + (random.nextInt(6) == 0 && id + 1 < size
                ? "@Inject(optional = true) void call(Provider<C"
                    + (id + 1)
                    + "> p) { record(\"call\", p.get()); }"
                : "")
            + (random.nextInt(8) == 0
                ? "@Inject void make(Products f) { record(\"make\", f.make(\"by #\")); }"
                : "")
            + (random.nextInt(40) == 0
                ? "@Inject void fail() throws Exception { throw new "
                    + pick("java.io.IOException", "IllegalStateException")
                    + "(); }"
                : "");
    classes.append(
        """
        %s public interface I# extends Recorded.Service {}
        %s public static class C# extends Recorded implements I# {
          @Inject public C#(%s) { record("new", a); }
          public C#() { record("empty"); }
          %s
        }
        %s public static class P# extends Recorded implements Provider<I#> {
          @Inject public %s;
          public P#() { record("new"); }
          public I# get() { C# made = new C#(); made.record("provided", this); return made; }
        }
        """
            .formatted(
                annotation,
                pick("", "", "@Singleton"),
                first,
                members,
                pick("", "@Singleton"),
                point(id, "field", true))
            .replace("#", "" + id));
    String scope =
        pick(
            "",
            "",
            ".in(Singleton.class)",
            ".asEagerSingleton()",
            ".in(new Recorded.CachingScope())");
    String binding =
        switch (style) {
          case LINKED ->
              "bind(I#.class).to(C#.class)"
                  + scope
                  + ";"
                  + pick(
                      "",
                      "bind(C#.class)"
                          + pick("", ".in(Scopes.NO_SCOPE)", ".in(Scopes.SINGLETON)")
                          + ";");
          case PROVIDER_CLASS -> "bind(I#.class).toProvider(P#.class)" + scope + ";";
          case PROVIDER_INSTANCE -> "bind(I#.class).toProvider(new P#())" + scope + ";";
          case INSTANCE -> "bind(I#.class).toInstance(new C#());";
          case CONSTRUCTOR ->
              "bind(I#.class).toConstructor(C#.class.getConstructor())" + scope + ";";
          case OVERRIDDEN -> "bind(I#.class).toProvider(() -> { throw new AssertionError(); });";
          case OPTIONAL_BINDER ->
              "OptionalBinder.newOptionalBinder(binder(), I#.class).setDefault().to(C#.class)"
                  + scope
                  + ";"
                  + pick(
                      "",
                      "OptionalBinder.newOptionalBinder(binder(), I#.class).setBinding().toInstance(new C#());");
          default -> "";
        };
    if (style == Style.OVERRIDDEN) {
      overrides.append(("binder.bind(I#.class).to(C#.class)" + scope + ";").replace("#", "" + id));
    } else if (style == Style.PROVIDES || style == Style.NULL) {
      methods.append(
          "@Provides %s I# provide#(%s) { C# made = new C#(); made.record(\"provides\", a); return %s; }\n"
              .formatted(
                  pick("", "@Singleton"),
                  point(id, "a", true),
                  style == Style.NULL ? "null" : "made")
              .replace("#", "" + id));
    }
    if (style != Style.UNBOUND && style != Style.NULL) {
      binding +=
          "var set# = Multibinder.newSetBinder(binder(), I#.class); var map# = MapBinder.newMapBinder(binder(), new TypeLiteral<Class<?>>() {}, TypeLiteral.get(I#.class));"
              + pick(
                  "",
                  "set#.addBinding().to(I#.class);",
                  "set#.addBinding().to(C#.class); set#.addBinding().to(C#.class); set#.addBinding().toInstance(new C#());")
              + pick(
                  "",
                  "map#.addBinding(String.class).to(I#.class);",
                  "map#.addBinding(Long.class).to(C#.class).in(Singleton.class); map#.addBinding(Byte.class).toProvider(P#.class);");
    }
    bindings
        .append((binding + pick("", "", "", "requestInjection(new C#());")).replace("#", "" + id))
        .append('\n');
  }

  String source() {
    return """
    import com.google.inject.*;
    import com.google.inject.assistedinject.*;
    import com.google.inject.multibindings.*;
    import com.google.inject.name.*;
    import dev.tenon.guice.Recorded;
    import java.util.*;
    public class Seed%d extends AbstractModule implements java.util.function.Supplier<com.google.inject.Module> {
    %s
    public interface Products { Product make(String label); }
    public static class Product extends Recorded {
      @Inject Product(@Assisted String label, %s) { record("new", label, a); }
      @Inject static void all(%s) { CALLS.add("static"); }
    }
    protected void configure() {
      bindConstant().annotatedWith(Names.named("number")).to("42");
      Names.bindProperties(binder(), Map.of("day", "FRIDAY"));
      install(new FactoryModuleBuilder().build(Products.class));
      try {
    %s
        getClass().getConstructor();
      } catch (NoSuchMethodException e) { addError(e); }
      %s
    }
    %s
    public com.google.inject.Module get() { return com.google.inject.util.Modules.override(this).with(binder -> { %s }); }
    }
    """
        .formatted(
            seed,
            classes,
            point(size, "a", false),
            point(-1, "a", false),
            bindings,
            pick("", "requestStaticInjection(Product.class);"),
            methods,
            overrides);
  }
}
