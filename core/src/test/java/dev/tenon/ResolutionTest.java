package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResolutionTest {
  interface Store {}

  static class Memory implements Store {}

  record Config(String name) {}

  record Repo(Store store, Config config) {}

  record Job(Repo repo) {}

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Zone {
    int value() default 1;

    String[] tags() default {"a"};
  }

  private static ContainerBuilder app() {
    return Container.builder()
        .addTransient(Job.class)
        .addScoped(Repo.class)
        .addSingleton(Store.class, Memory.class)
        .addInstance(Config.class, new Config("c"));
  }

  @Test
  void eachLifetimeSharesAsItShould_coldAndHot() {
    Container container = app().build();
    Repo previous = null;
    for (int i = 0; i < Sources.HOT; i++) {
      try (Scope scope = container.openScope()) {
        Job one = scope.get(Job.class);
        Job two = container.resolver(Job.class).get(scope);
        assertThat(one).isNotSameAs(two);
        assertThat(one.repo())
            .isSameAs(two.repo())
            .isSameAs(scope.get(Key.of(Repo.class)))
            .isNotSameAs(previous);
        assertThat(one.repo().store()).isSameAs(container.get(Store.class));
        previous = one.repo();
      }
    }
  }

  static class Witness {
    final boolean compiled =
        StackWalker.getInstance(StackWalker.Option.SHOW_HIDDEN_FRAMES)
            .walk(frames -> frames.anyMatch(f -> f.getClassName().contains(".plan.Compiled")));
  }

  @Test
  void aHotPlanRunsAsAHiddenClass() {
    Container container = Container.builder().addTransient(Witness.class).build();
    assertThat(container.get(Witness.class).compiled).isFalse();
    for (int i = 0; i < Sources.HOT; i++) {
      container.get(Witness.class);
    }
    assertThat(container.get(Witness.class).compiled).isTrue();
  }

  @Test
  void buildRunsNothingAndTheLastRegistrationWins() {
    var calls = new AtomicInteger();
    Container container =
        Container.builder()
            .addSingleton(Integer.class, Factory.of(() -> -1))
            .addSingleton(int.class, Factory.of(calls::incrementAndGet))
            .build();
    assertThat(calls).hasValue(0);
    assertThat(container.get(int.class)).isEqualTo(1);
    assertThat(container.get(Integer.class)).isEqualTo(1);
  }

  record Qualified(
      @Named("port") int port,
      @Zone String one,
      @Zone(2) String two,
      List<String> names,
      List<? extends Number> numbers) {}

  @Test
  void keysTellQualifiersAttributesAndTypeArgumentsApart() {
    Container container =
        Container.builder()
            .addTransient(Qualified.class)
            .addInstance(Key.named(Integer.class, "port"), 80)
            .addInstance(Key.of(String.class, Zone.class), "one")
            .install(
                new Object() {
                  @Provides
                  @Zone(2)
                  String two() {
                    return "two";
                  }
                })
            .addInstance(new Key<List<String>>() {}, List.of("n"))
            .addInstance(new Key<List<Number>>() {}, List.of(1))
            .addInstance(new Key<List<? extends Number>>() {}, List.of(2))
            .build();
    assertThat(container.get(Qualified.class))
        .isEqualTo(new Qualified(80, "one", "two", List.of("n"), List.of(2)));
  }

  @Test
  <T> void badKeysAreRefused() {
    assertThatThrownBy(() -> new Key<List<T>>() {}).hasMessageContaining("type variable");
    assertThatThrownBy(() -> Key.of(String.class, Deprecated.class))
        .hasMessageContaining("not a qualifier");
  }

  @Test
  void factoriesTakeUpToFiveDependenciesInOrder() {
    Container container =
        Container.builder()
            .addInstance(Integer.class, 1)
            .addInstance(Long.class, 2L)
            .addInstance(Character.class, '3')
            .addInstance(Boolean.class, true)
            .addInstance(Double.class, 5.0)
            .addTransient(
                String.class,
                Factory.of(
                    Integer.class,
                    Long.class,
                    Character.class,
                    Boolean.class,
                    Double.class,
                    (a, b, c, d, e) -> "" + a + b + c + d + e))
            .addTransient(
                Key.named(String.class, "mixed"),
                Factory.of(Key.of(Long.class), Integer.class, (a, b) -> "" + a + b))
            .build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThat(container.get(String.class)).isEqualTo("123true5.0");
    }
    assertThat(container.get(Key.named(String.class, "mixed"))).isEqualTo("21");
  }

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
  void activationsClosedOutOfOrderLeaveNoScopeCurrent() {
    Container container = app().build();
    List.of(container.openScope().activate(), container.openScope().activate())
        .forEach(Scope.Activation::close);
    assertThatThrownBy(container::currentScope).hasMessageContaining("No scope");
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

  @Test
  void exceptionsComeOutAsTheContractSaysAndAreNotCached() {
    var next = new AtomicReference<Exception>();
    Factory<String> factory =
        Factory.of(
            () -> {
              if (next.get() != null) {
                throw next.get();
              }
              return "ok";
            });
    Factory<String> async =
        Factory.async(
            Factory.of(
                () ->
                    next.get() == null
                        ? CompletableFuture.completedFuture("ok")
                        : CompletableFuture.<String>failedFuture(next.get()).thenApply(s -> s)));
    for (var builder :
        List.of(
            Container.builder().addSingleton(String.class, factory),
            Container.builder().addScoped(String.class, factory),
            Container.builder().addTransient(String.class, async))) {
      Scope scope = builder.build().openScope();
      for (int i = 0; i < Sources.HOT; i++) {
        next.set(new IllegalStateException());
        assertThatThrownBy(() -> scope.get(String.class)).isSameAs(next.get());
        next.set(new IOException());
        assertThatThrownBy(() -> scope.get(String.class))
            .isInstanceOf(ResolutionException.class)
            .hasMessageContaining("String")
            .cause()
            .isSameAs(next.get());
      }
      next.set(null);
      assertThat(scope.get(String.class)).isEqualTo("ok");
    }
  }

  @Test
  void aNullResultNamesItsFactory() {
    Container container =
        Container.builder().addTransient(Store.class, Factory.of(() -> null)).build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThatThrownBy(() -> container.get(Store.class))
          .hasMessageContainingAll("factory of Store", "ResolutionTest.java", "returned null");
    }
  }

  @Test
  void scopeInputsAreSetOnce() {
    Container container = app().addScopeInput(Config.class).build();
    Scope scope = container.openScope();
    assertThatThrownBy(() -> scope.get(Job.class))
        .hasMessageContaining("scope input Config is not set");
    var config = new Config("request");
    assertThat(scope.set(Config.class, config).get(Job.class).repo().config()).isSameAs(config);
    assertThatThrownBy(() -> scope.set(Config.class, new Config("other")))
        .hasMessageContaining("set already");
    assertThatThrownBy(() -> scope.set(Store.class, new Memory()))
        .hasMessageContaining("not a scope input");
  }

  @Test
  void misuseIsNamed() {
    Container container = app().build();
    Resolver<Store> store = container.resolver(Store.class);
    assertThatThrownBy(() -> container.get(Job.class))
        .hasMessageContainingAll("Job → Repo", "Open a scope");
    assertThatThrownBy(() -> container.get(Memory.class))
        .isInstanceOf(ResolutionException.class)
        .hasMessageContaining("Nothing is registered for Memory");
    assertThatThrownBy(() -> store.get(app().build().openScope()))
        .hasMessageContaining("another container");
    assertThatThrownBy(() -> container.get((Class<?>) null))
        .isInstanceOf(NullPointerException.class)
        .hasMessage("type");
    assertThatThrownBy(() -> store.get(null)).hasMessage("scope");
    assertThatThrownBy(() -> app().addInstance(Config.class, null)).hasMessage("value");
    Scope closed = container.openScope();
    closed.get(Job.class);
    closed.close();
    for (Class<?> type : List.of(Job.class, Repo.class, Store.class)) {
      assertThatThrownBy(() -> closed.get(type)).hasMessageContaining("scope is closed");
    }
    Scope open = container.openScope();
    container.close();
    for (Runnable use :
        List.<Runnable>of(
            store::get,
            container::openScope,
            () -> container.get(Config.class),
            () -> open.get(Job.class))) {
      assertThatThrownBy(use::run)
          .isInstanceOf(ResolutionException.class)
          .hasMessageContaining("container is closed");
    }
  }

  @Singleton
  record Proxying(Provider<Repo> repo, Provider<Scope> scope) {}

  @Scoped
  record Tied(Provider<Repo> repo, Scope scope) {}

  @Test
  void providersFollowTheMakingScopeOrTheCurrentOne() throws Exception {
    Container container = app().add(Proxying.class).add(Tied.class).build();
    Proxying proxy = container.get(Proxying.class);
    Scope first = container.openScope();
    Scope second = container.openScope();
    assertThatThrownBy(container::currentScope).hasMessageContaining("No scope is current");
    try (var outer = first.activate()) {
      try (var inner = second.activate()) {
        assertThat(proxy.repo().get()).isSameAs(second.get(Repo.class));
        assertThat(first.get(Tied.class).repo().get()).isSameAs(first.get(Repo.class));
      }
      assertThat(proxy.scope().get())
          .isSameAs(first)
          .isSameAs(container.currentScope())
          .isSameAs(first.get(Tied.class).scope());
    }
    assertThat(second.wrap(() -> proxy.repo().get()).call()).isSameAs(second.get(Repo.class));
    second
        .wrap(
            () -> {
              assertThat(container.currentScope()).isSameAs(second);
            })
        .run();
    assertThatThrownBy(proxy.repo()::get)
        .hasMessageContainingAll("Provider<Repo> needs a scope", "activate");
  }

  static class Hen {
    Hen(Provider<Egg> egg, boolean eager) {
      if (eager) {
        egg.get();
      }
    }
  }

  record Egg(Hen hen) {}

  @ParameterizedTest
  @EnumSource(Lifetime.class)
  void aProviderBreaksACycleUnlessItIsCalledDuringCreation(Lifetime lifetime) {
    ContainerBuilder builder =
        Container.builder()
            .add(Hen.class)
            .add(Egg.class)
            .onRegistration(
                r -> {
                  if (r.implementation().isPresent()) {
                    r.setLifetime(lifetime);
                  }
                });
    assertThat(builder.addInstance(boolean.class, false).build().openScope().get(Egg.class).hen())
        .isNotNull();
    Container cyclic = builder.addInstance(boolean.class, true).build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThatThrownBy(() -> cyclic.inScope(scope -> scope.get(Hen.class)))
          .isInstanceOf(ResolutionException.class)
          .hasMessageContaining("Hen → Egg → Hen");
    }
  }

  record Options(
      Optional<Store> store,
      Optional<Memory> absent,
      Optional<String> own,
      Optional<Provider<Repo>> lazy,
      @Fresh Repo fresh,
      @Fresh Provider<Repo> more,
      Repo cached) {}

  @Test
  void optionalAndFresh() {
    Container container =
        app()
            .addTransient(Options.class)
            .addInstance(String.class, "plain")
            .addInstance(new Key<Optional<String>>() {}, Optional.empty())
            .build();
    for (int i = 0; i < Sources.HOT; i++) {
      Scope scope = container.openScope();
      Options options = scope.get(Options.class);
      assertThat(options.store()).containsSame(container.get(Store.class));
      assertThat(options.absent()).isEmpty();
      assertThat(options.own()).isEmpty();
      assertThat(options.cached())
          .isSameAs(scope.get(Repo.class))
          .isSameAs(options.lazy().orElseThrow().get())
          .isNotSameAs(options.fresh())
          .isNotSameAs(options.more().get());
      assertThat(options.more().get()).isNotSameAs(options.more().get());
    }
  }

  static class WithStatic {
    @Inject static Config config;
    @Inject private Store store;
  }

  @Test
  void staticMembersAreLeftAloneWithAWarning() {
    try (var logs = new Logs(Level.WARNING)) {
      assertThat(app().add(WithStatic.class).build().get(WithStatic.class).store).isNotNull();
      assertThat(WithStatic.config).isNull();
      assertThat(logs.lines).singleElement().asString().contains("WithStatic.config");
    }
  }

  static class Base<T> {
    final List<Object> calls = new ArrayList<>();

    @Inject
    void set(T value) {
      calls.add("base");
    }

    @Inject
    public void inherited(Config config) {
      calls.add(config);
    }
  }

  public static class Derived extends Base<Store> {
    @Inject
    @Override
    void set(Store value) {
      calls.add("derived");
    }
  }

  @Test
  void bridgeMethodsNeitherHideNorRepeatAnInjection() {
    assertThat(app().add(Derived.class).build().get(Derived.class).calls)
        .containsExactly(new Config("c"), "derived");
  }
}
