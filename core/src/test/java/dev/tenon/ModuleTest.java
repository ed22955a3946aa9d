package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ModuleTest extends StoreFixture {
  static class Counter implements ContainerModule {
    int next = 10;

    @Override
    public void configure(ContainerBuilder builder) {
      builder.addInstance(Config.class, new Config("m"));
    }

    @Provides
    int next() {
      return next++;
    }

    @Provides
    @Singleton
    private static String name(Config config) {
      return config.name();
    }

    @Provides
    @Scoped
    CompletableFuture<Store> store() {
      return CompletableFuture.supplyAsync(Memory::new);
    }
  }

  interface Defaults {
    @Provides
    default String name() {
      return "default";
    }
  }

  interface Rival {
    @Provides
    default String other() {
      return "rival";
    }
  }

  static class Parent {
    @Provides
    Long make(Integer unused) {
      return 1L;
    }
  }

  static class Child extends Parent implements Defaults {
    @Override
    public String name() {
      return "child";
    }

    @Override
    Long make(Integer unused) {
      return 2L;
    }

    @Provides
    Short make(Long given) {
      return given.shortValue();
    }
  }

  @Test
  void inheritedProvidesMethodsAreNeitherLostNorMisread() {
    Container container =
        Container.builder().addInstance(int.class, 0).install(new Child()).build();
    assertThat(container.get(String.class) + container.get(Short.class)).isEqualTo("child2");
  }

  @Test
  void anUnmarkedOverrideWithALifetimeAndRivalDefaultsAreErrors() {
    class Torn implements Defaults, Rival {
      @Override
      @Singleton
      public String name() {
        return "";
      }
    }
    assertThatThrownBy(Container.builder().install(new Torn())::build)
        .hasMessageContainingAll("would be ignored", "both provide String");
  }

  @Test
  void aModuleConfiguresAndProvides() {
    Container container =
        Container.builder()
            .install(
                new Counter() {
                  @Override
                  int next() {
                    return super.next() * 2;
                  }
                })
            .build();
    assertThat(List.of(container.get(int.class), container.get(int.class))).containsExactly(20, 22);
    assertThat(container.get(String.class)).isEqualTo("m");
    for (int i = 0; i < Sources.HOT; i++) {
      container.inScope(
          scope ->
              assertThat(scope.get(Store.class))
                  .isInstanceOf(Memory.class)
                  .isSameAs(scope.get(Store.class)));
    }
  }

  record Loud(CharSequence inner) implements CharSequence {
    @Override
    public int length() {
      return inner.length() + 1;
    }

    @Override
    public char charAt(int index) {
      return '!';
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return this;
    }
  }

  static void addGreeting(ContainerBuilder builder) {
    builder
        .addInstance(CharSequence.class, "hi")
        .decorate(CharSequence.class, Loud.class)
        .addToList(CharSequence.class, CharSequence.class);
  }

  static class Stateless implements ContainerModule {
    @Override
    public void configure(ContainerBuilder builder) {
      addGreeting(builder);
    }
  }

  record Valued(int value) implements ContainerModule {
    @Override
    public void configure(ContainerBuilder builder) {
      addGreeting(builder);
    }
  }

  record Feature(String name, Object needed) implements ContainerModule {
    @Override
    public void configure(ContainerBuilder builder) {
      builder.install(needed);
    }
  }

  @Test
  void aModuleThatTwoFeaturesInstallRunsOnce() {
    ContainerModule lambda = ModuleTest::addGreeting;
    for (List<?> twins :
        List.of(
            List.of(new Stateless(), new Stateless()),
            List.of(new Valued(1), new Valued(1)),
            List.of(lambda, lambda))) {
      Container container =
          Container.builder()
              .install(new Feature("a", twins.get(0)))
              .addInstance(CharSequence.class, "mine")
              .copy()
              .install(new Feature("b", twins.get(1)))
              .build();
      assertThat(container.get(new Key<List<CharSequence>>() {})).containsExactly(new Loud("mine"));
    }
  }

  @Test
  void unequalModulesOfOneClassMayNotAddTheSameTwice() {
    assertThatThrownBy(Container.builder().install(new Valued(1)).install(new Valued(2))::build)
        .hasMessageContainingAll(
            "2 problems",
            "Valued is installed again",
            "adds Loud to CharSequence",
            "to List<CharSequence>");
  }

  @Test
  void aDecoratorIsAddedOnceThroughNestedModulesOrThroughOverrideAll() {
    ContainerBuilder app =
        Container.builder().install(new Feature("outer", new Feature("inner", new Stateless())));
    assertThat(app.build().get(CharSequence.class)).isEqualTo(new Loud("hi"));

    app.overrideAll(
        Container.builder().install(new Stateless()).addInstance(CharSequence.class, "fake"));
    assertThat(app.build().get(CharSequence.class)).isEqualTo(new Loud("fake"));
  }
}
