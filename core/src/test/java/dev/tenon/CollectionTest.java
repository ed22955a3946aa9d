package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CollectionTest extends GreeterFixture {
  record Chorus(List<Greeter> list, Map<String, Greeter> map) {}

  @Test
  void contributionsFromSeveralModulesKeepTheirOrderAndLifetimes() {
    ContainerModule one =
        b ->
            b.addScoped(Plain.class)
                .addToList(Greeter.class, Plain.class)
                .addToMap(Greeter.class, "z", Fake.class);
    ContainerModule two =
        b ->
            b.addSingleton(Fake.class)
                .addToList(Greeter.class, Fake.class)
                .addToMap(Greeter.class, "a", Plain.class);
    Container container = Container.builder().install(one).install(two).add(Chorus.class).build();
    for (int i = 0; i < Sources.HOT; i++) {
      Scope scope = container.openScope();
      Chorus chorus = scope.get(Chorus.class);
      assertThat(chorus.list())
          .isUnmodifiable()
          .containsExactly(scope.get(Plain.class), container.get(Fake.class));
      assertThat(chorus.map())
          .containsExactly(
              Map.entry("z", container.get(Fake.class)), Map.entry("a", scope.get(Plain.class)));
    }
  }

  @Test
  void aCollectionIsASingletonOnlyIfAllItsElementsAre() {
    Container container =
        Container.builder()
            .addScoped(Plain.class)
            .addSingleton(Fake.class)
            .addToList(Greeter.class, Plain.class)
            .addToList(Greeter.class, Fake.class)
            .addToMap(Greeter.class, "a", Plain.class)
            .build();
    assertThatThrownBy(container.toBuilder().addSingleton(Chorus.class)::build)
        .hasMessageContaining("Singleton Chorus depends on transient List<Greeter>");
    assertThat(
            container.toBuilder()
                .addSingleton(Plain.class)
                .addSingleton(Chorus.class)
                .build()
                .get(Chorus.class)
                .list())
        .hasSize(2);
  }
}
