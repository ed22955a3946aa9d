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
    List<Need> needs) {
  enum Style {
    PLAIN,
    CONSTRUCTOR,
    FIELDS,
    PROVIDES
  }

  enum Via {
    DIRECT,
    FRESH,
    PROVIDER
  }

  record Need(Blueprint target, Via via) {}

  static List<Blueprint> randomGraph(String prefix, Random random) {
    List<Blueprint> graph = new ArrayList<>();
    for (int i = 0, size = 3 + random.nextInt(8); i < size; i++) {
      Lifetime lifetime =
          random.nextInt(6) == 0
              ? Lifetime.SINGLETON
              : random.nextInt(3) == 0 ? Lifetime.TRANSIENT : Lifetime.SCOPED;
      Style style = random.nextBoolean() ? Style.PLAIN : Style.values()[random.nextInt(4)];
      List<Need> needs = new ArrayList<>();
      for (int n = i == 0 ? 0 : random.nextInt(4); n > 0; n--) {
        Blueprint target = graph.get(random.nextInt(i));
        Via via = random.nextInt(3) > 0 ? Via.DIRECT : Via.values()[random.nextInt(3)];
        boolean allowed =
            (lifetime != Lifetime.SINGLETON || target.lifetime == Lifetime.SINGLETON)
                && (via != Via.FRESH || target.lifetime == Lifetime.SCOPED)
                && (via != Via.PROVIDER || style == Style.CONSTRUCTOR || style == Style.PROVIDES);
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
              needs));
    }
    return graph;
  }

  String source() {
    var parameters = new StringBuilder("World w" + (hooks ? ", Teardown t" : ""));
    var fields = new StringBuilder();
    var body = new StringBuilder("this.w = w;");
    var arguments = new StringBuilder(hooks ? "w, t" : "w");
    var parts = new StringJoiner(",");
    for (int i = 0; i < needs.size(); i++) {
      Need need = needs.get(i);
      String declared =
          (need.via == Via.FRESH ? "@Fresh " : "")
              + (need.via == Via.PROVIDER ? "Provider<" + need.target.name + ">" : need.target.name)
              + " d"
              + i;
      parts.add("d" + i);
      if (style == Style.FIELDS) {
        fields.append("@Inject " + declared + ";");
        continue;
      }
      fields.append("Object d" + i + ";");
      parameters.append(", " + declared);
      arguments.append(", d" + i);
      body.append("this.d" + i + " = d" + i + (need.via == Via.PROVIDER ? ".get();" : ";"));
    }
    if (style != Style.PLAIN) {
      body.append("w.create(name(), " + (hooks ? "t" : "null") + ");");
    }
    String scope =
        lifetime == Lifetime.SINGLETON
            ? "@Singleton "
            : lifetime == Lifetime.SCOPED ? "@Scoped " : "";
    return String.join(
        "\n",
        scope
            + "class "
            + name
            + " implements World.Thing"
            + (closeable ? ", AutoCloseable" : "")
            + " {",
        "World w; " + fields,
        name + "(" + parameters + ") {" + body + "}",
        "public String name() { return \""
            + name
            + "\"; } public Object[] parts() { return new Object[] {"
            + parts
            + "}; }",
        "public void close() { w.event(\"close \" + name(), null); }",
        "public static class Module { @Provides "
            + scope
            + name
            + " make("
            + parameters
            + ") { return new "
            + name
            + "("
            + arguments
            + "); } } }\n");
  }
}
