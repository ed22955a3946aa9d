package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ServiceGraphTest extends GreeterFixture {
  record Watcher(@Named("a\"]<b>\n") Provider<String> name, Greeter greeter) {}

  @Test
  void theGraphIsDataAndText() {
    ServiceGraph graph =
        Container.builder()
            .add(Watcher.class)
            .addScoped(Greeter.class, Plain.class)
            .addInstance(Key.named(String.class, "a\"]<b>\n"), "")
            .build()
            .graph();
    ServiceGraph.Service watcher = graph.find(Key.of(Watcher.class)).orElseThrow();
    assertThat(watcher.dependencies())
        .extracting(d -> d.target().lifetime() + " " + d.isDeferred())
        .containsExactly("SINGLETON true", "SCOPED false");
    assertThat(graph.toMermaid())
        .isEqualTo(
            """
        flowchart LR
          n1["Greeter by Plain (scoped)"]
          n0["Watcher (transient)"]
          n2["@Named(#34;a#92;#34;#93;#60;b#62;#92;u000a#34;) String (singleton)"]
          n0 -.-> n2
          n0 --> n1
        """);
    assertThat(graph.toDot())
        .startsWith("digraph services {")
        .contains("n0 -> n2 [style=dashed];", "n0 -> n1;", "label=\"@Named(\\\"a\\\\\\\"]")
        .hasLineCount(8);
  }

  @Test
  void theGraphMarksAFreshDependency() {
    ServiceGraph graph =
        Container.builder().add(Pair.class).addScoped(Greeter.class, Plain.class).build().graph();
    assertThat(graph.find(Key.of(Pair.class)).orElseThrow().dependencies())
        .extracting(ServiceGraph.Dependency::isFresh)
        .containsExactly(false, true);
    assertThat(graph.toMermaid()).contains("n0 --> n1\n", "n0 -->|fresh| n1\n");
    assertThat(graph.toDot()).contains("n0 -> n1;", "n0 -> n1 [label=fresh];");
  }

  static class Declared {
    @Provides
    String text() {
      return "text";
    }

    int length(String text) {
      return text.length();
    }
  }

  @Test
  void theGraphNamesWhatDeclaresEachService() throws Exception {
    var call = Declared.class.getDeclaredMethod("length", String.class);
    ServiceGraph graph =
        Container.builder()
            .install(new Declared())
            .add(Declared.class)
            .addCall(new Key<Optional<Object>>() {}, Key.of(Declared.class), call)
            .addInstance(Long.class, 1L)
            .addScoped(Short.class, Factory.of(() -> (short) 1))
            .alias(CharSequence.class, String.class)
            .build()
            .graph();
    assertThat(graph.services().stream().flatMap(service -> service.declaration().stream()))
        .containsExactlyInAnyOrder(Declared.class, Declared.class.getDeclaredMethod("text"), call);
  }
}
