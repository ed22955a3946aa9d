package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DecoratorTest extends GreeterFixture {
  record Quoted(Greeter inner) implements Greeter {
    @Override
    public String greet() {
      return "<" + inner.greet() + ">";
    }
  }

  @Test
  void decoratorsStackInOrderKeepTheLifetimeAndSurviveAnOverride() {
    Container container =
        Container.builder()
            .decorate(Greeter.class, Loud.class)
            .addScoped(Greeter.class, Plain.class)
            .decorate(Greeter.class, Quoted.class)
            .add(Pair.class)
            .build();
    Scope scope = container.openScope();
    Pair pair = scope.get(Pair.class);
    assertThat(pair.cached()).isSameAs(scope.get(Greeter.class)).isNotEqualTo(pair.fresh());
    assertThat(pair.cached().greet()).isEqualTo("<hi!>");
    assertThat(
            container.toBuilder()
                .override(Greeter.class, Fake.class)
                .build()
                .openScope()
                .get(Greeter.class)
                .greet())
        .isEqualTo("<fake!>");
  }

  @Test
  void anInputAndAQualifiedInstanceCanBeDecorated() {
    Key<Greeter> named = Key.named(Greeter.class, "n");
    Scope scope =
        Container.builder()
            .addScopeInput(Greeter.class)
            .addInstance(named, new Fake())
            .decorate(Greeter.class, Loud.class)
            .decorate(named, Quoted.class)
            .build()
            .openScope();
    assertThat(scope.set(Greeter.class, new Plain()).get(Greeter.class).greet()).isEqualTo("hi!");
    assertThat(scope.get(named).greet()).isEqualTo("<fake>");
  }
}
