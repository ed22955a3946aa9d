package dev.tenon;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** One service of a random graph, and its source code. */
record Blueprint(
    String name,
    Lifetime lifetime,
    Style style,
    boolean closeable,
    boolean hooks,
    boolean inherited,
    List<Need> needs) {
  enum Style {
    /** A constructor that calls nothing. */
    PLAIN,
    CONSTRUCTOR,
    FIELDS,
    PROVIDES,
    ASYNC;

    boolean isMethod() {
      return this == PROVIDES || this == ASYNC;
    }
  }

  /** How a dependency is declared, and how the service then gets at it. {@code $} is its class. */
  enum Via {
    DIRECT("$", "#"),
    FRESH("@Fresh $", "#"),
    NULLABLE("@Nullable $", "#"),
    SET("Set<$>", "#.iterator().next()"),
    PROVIDER("Provider<$>", "#.get()"),
    OTHER_THREAD("javax.inject.Provider<$>", "w.elsewhere(#::get)"),
    ASSISTED("$.Parcels", "#.wrap(7).content(7)");

    final String type;
    final String use;

    Via(String type, String use) {
      this.type = type;
      this.use = use;
    }

    /** Whether the dependency is made while the constructor runs. */
    boolean isLate() {
      return this == PROVIDER || this == OTHER_THREAD || this == ASSISTED;
    }
  }

  record Need(Blueprint target, Via via) {}

  static final String COMMON =
      """
      import java.util.*; import java.util.concurrent.*; import java.lang.annotation.*;
      @Retention(RetentionPolicy.RUNTIME) @Target(ElementType.TYPE_USE) @interface Nullable {}
      class Unregistered {}
      """;

  static List<Blueprint> randomGraph(String prefix, Random random) {
    List<Blueprint> graph = new ArrayList<>();
    for (int i = 0, size = 3 + random.nextInt(8); i < size; i++) {
      Lifetime lifetime =
          random.nextInt(5) == 0
              ? Lifetime.SINGLETON
              : random.nextInt(3) == 0 ? Lifetime.TRANSIENT : Lifetime.SCOPED;
      Style style = random.nextInt(3) == 0 ? Style.PLAIN : Style.values()[random.nextInt(5)];
      List<Need> needs = new ArrayList<>();
      for (int n = i == 0 ? 0 : random.nextInt(5); n > 0; n--) {
        Blueprint target = graph.get(random.nextInt(i));
        Via via = random.nextBoolean() ? Via.DIRECT : Via.values()[random.nextInt(7)];
        boolean allowed =
            (lifetime != Lifetime.SINGLETON
                    || target.lifetime == Lifetime.SINGLETON
                    || !(via.isLate() || target.needsScoped()))
                && (via != Via.FRESH || target.lifetime == Lifetime.SCOPED)
                && (!(via.isLate() || via == Via.SET)
                    || (style != Style.PLAIN && style != Style.FIELDS));
        if (allowed) {
          needs.add(new Need(target, via));
        }
      }
      graph.add(
          new Blueprint(
              prefix + "N" + i,
              lifetime,
              style,
              random.nextInt(3) == 0,
              style != Style.PLAIN && random.nextBoolean(),
              lifetime == Lifetime.SCOPED && random.nextInt(4) == 0,
              needs));
    }
    return graph;
  }

  /** Errs on the safe side for late needs, which would follow the current scope. */
  private boolean needsScoped() {
    return lifetime == Lifetime.SCOPED
        || (lifetime == Lifetime.TRANSIENT
            && needs.stream().anyMatch(need -> need.via.isLate() || need.target.needsScoped()));
  }

  String source() {
    var parameters =
        new StringBuilder(
            "World w, World.Options o, @Nullable Unregistered u" + (hooks ? ", Teardown t" : ""));
    var fields = new StringBuilder();
    var body = new StringBuilder("this.w = w; this.o = o; this.u = u;");
    var arguments = new StringBuilder(hooks ? "w, o, u, t" : "w, o, u");
    var parts = new StringJoiner(",");
    for (int i = 0; i < needs.size(); i++) {
      Need need = needs.get(i);
      String declared = need.via.type.replace("$", need.target.name) + " d" + i;
      parts.add("d" + i + ", s" + i);
      fields.append("String s" + i + ";");
      if (style == Style.FIELDS) {
        fields.append("@Inject " + declared + ";");
        continue;
      }
      fields.append("World.Thing d" + i + ";");
      parameters.append(", " + declared);
      arguments.append(", d" + i);
      body.append(
          ("this.# = " + need.via.use + "; s" + i + " = this.#.lastUser;").replace("#", "d" + i));
      body.append("this.d" + i + ".lastUser = \"" + name + "\";");
    }
    if (style != Style.PLAIN) {
      body.append("w.create(name(), " + (hooks ? "t" : "null") + ");");
    }
    String made = "new NAME(" + arguments + ")";
    return """
        SCOPE class NAME extends World.Thing %s {
          World w; World.Options o; Object u; %s
          NAME(%s) { %s }
          public String name() { return o.size() == 3 && u == null ? "NAME" : "wrong"; }
          public Object[] parts() { return new Object[] {%s}; }
          public void close() { w.event("close NAME", null); }
          public static class Module { @Provides SCOPE %s make(%s) { return %s; } }
          interface Parcels { Parcel wrap(int number); }
          record Parcel(NAME inside, @Assisted int number) {
            NAME content(int expected) { return number == expected ? inside : null; }
          }
        }
        """
        .formatted(
            closeable ? "implements AutoCloseable" : "",
            fields,
            parameters,
            body,
            parts,
            style == Style.ASYNC ? "CompletionStage<NAME>" : "NAME",
            parameters,
            style == Style.ASYNC ? "CompletableFuture.completedStage(" + made + ")" : made)
        .replace("NAME", name)
        .replace(
            "SCOPE",
            lifetime == Lifetime.SINGLETON
                ? "@Singleton"
                : lifetime == Lifetime.SCOPED
                    ? "@Scoped"
                    : "@org.springframework.context.annotation.Scope(\"prototype\")");
  }
}
