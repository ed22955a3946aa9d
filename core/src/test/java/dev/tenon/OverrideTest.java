package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class OverrideTest extends GreeterFixture {
  @Test
  void aSingletonCannotBeOverriddenByAScopeInput() {
    Container container = Container.builder().addInstance(String.class, "s").build();
    assertThatThrownBy(
            container.toBuilder().overrideAll(Container.builder().addScopeInput(String.class))
                ::build)
        .hasMessageContaining("is not scoped");
  }

  @Test
  void anAliasIsTheSameService() {
    Scope scope =
        Container.builder()
            .alias(Greeter.class, Plain.class)
            .alias(Key.named(Object.class, "o"), Greeter.class)
            .addScoped(Plain.class)
            .build()
            .openScope();
    assertThat(scope.get(Key.named(Object.class, "o"))).isSameAs(scope.get(Plain.class));
  }

  @Test
  void anOverrideKeepsTheLifetimeAndDropsTheOriginalsNeeds() {
    Container container =
        Container.builder()
            .override(Greeter.class, Fake.class)
            .addSingleton(Greeter.class, Needy.class)
            .addSingleton(Plain.class)
            .build();
    assertThat(container.get(Greeter.class))
        .isInstanceOf(Fake.class)
        .isSameAs(container.get(Greeter.class));
    Container copy =
        container.toBuilder().override(Greeter.class, Factory.of(Plain.class, Loud::new)).build();
    assertThat(copy.get(Plain.class)).isNotSameAs(container.get(Plain.class));
    container.close();
    assertThat(copy.get(Greeter.class).greet()).isEqualTo("hi!");
  }

  @Test
  void aBuilderOfFakesOverridesEachOfItsKeys() {
    Container container =
        Container.builder()
            .addScoped(Greeter.class, Needy.class)
            .addScopeInput(String.class)
            .addSingleton(Fake.class)
            .overrideAll(
                Container.builder()
                    .alias(Greeter.class, Fake.class)
                    .addInstance(String.class, "fixed"))
            .build();
    Scope scope = container.openScope().set(String.class, "ignored");
    assertThat(scope.get(String.class)).isEqualTo("fixed");
    assertThat(scope.get(Greeter.class)).isSameAs(container.get(Fake.class));
    assertThatThrownBy(() -> container.get(Greeter.class)).hasMessageContaining("is scoped");
  }

  @Test
  void aFakeOfAnUnregisteredKeyIsAnError() {
    Container container = Container.builder().build();
    assertThatThrownBy(
            container.toBuilder().overrideAll(Container.builder().add(Plain.class))::build)
        .hasMessageContaining("Nothing is registered for Plain, which is overridden");
  }
}
