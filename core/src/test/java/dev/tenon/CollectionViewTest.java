package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CollectionViewTest extends PluginFixture {
  record Host(
      Set<Plugin> set,
      Collection<Plugin> collection,
      List<? extends Plugin> list,
      Set<? extends Plugin> wildSet,
      Map<String, ? extends Plugin> map) {}

  @Test
  void contributionsServeEachFormThatIsNotRegisteredItself() {
    ContainerBuilder builder =
        Container.builder()
            .autoRegister("dev")
            .add(Host.class)
            .addToList(Plugin.class, C.class)
            .addToList(Plugin.class, B.class)
            .addToList(Plugin.class, C.class)
            .addToMap(Plugin.class, "c", C.class);
    Scope scope = builder.build().openScope();
    Plugin c = scope.get(C.class);
    Plugin b = scope.get(B.class);
    Host host = scope.get(Host.class);
    assertThat(host.set()).containsExactly(c, b).isEqualTo(host.wildSet()).isUnmodifiable();
    assertThat(host.collection()).containsExactly(c, b, c).isEqualTo(host.list());
    assertThat(host.map()).isEqualTo(Map.of("c", c));
    assertThat(scope.get(new Key<Collection<? extends Plugin>>() {})).isEqualTo(host.list());

    Host overridden =
        builder
            .overrideInstance(new Key<List<Plugin>>() {}, List.of(c))
            .addInstance(new Key<Collection<Plugin>>() {}, List.of())
            .overrideInstance(new Key<Set<? extends Plugin>>() {}, Set.of(b))
            .build()
            .openScope()
            .get(Host.class);
    assertThat(List.of(overridden.set(), overridden.collection(), overridden.wildSet()))
        .containsExactly(Set.of(c), List.of(), Set.of(b));
  }

  @Test
  void aViewThatNoServiceNeedsIsStillServed() {
    Container container =
        Container.builder()
            .add(C.class)
            .addToList(Plugin.class, C.class)
            .addInstance(new Key<List<String>>() {}, List.of())
            .build();
    assertThat(container.get(new Key<Set<Plugin>>() {})).isEqualTo(Set.of(container.get(C.class)));
    for (Key<?> key :
        List.of(
            new Key<Set<String>>() {},
            new Key<Set<Plugin>>() {}.named("x"),
            new Key<List<? super Plugin>>() {})) {
      assertThatThrownBy(() -> container.get(key)).hasMessageContaining("Nothing is registered");
    }
  }

  @Test
  void aMissingCollectionSaysHowToFillIt() {
    assertThatThrownBy(Container.builder().add(Host.class)::build)
        .hasMessageContainingAll("use addToList", "use addToMap", "inject Optional<Set<Plugin>>");
  }
}
