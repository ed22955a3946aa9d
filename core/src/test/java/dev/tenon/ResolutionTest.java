package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Provider;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ResolutionTest extends StoreFixture {
  @Test
  void eachLifetimeSharesItsInstancesColdAndHot() {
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

  @Test
  void theContainerRefusesWhatNeedsAScopeAndShowsWhy() {
    Container container = app().build();
    assertThatThrownBy(() -> container.get(Job.class))
        .hasMessageContainingAll("Job → Repo", "Open a scope");
  }

  @Test
  void anUnregisteredKeyIsNamed() {
    Container container = app().build();
    assertThatThrownBy(() -> container.get(Memory.class))
        .isInstanceOf(ResolutionException.class)
        .hasMessageContaining("Nothing is registered for Memory");
  }

  @Test
  void aResolverRefusesTheScopeOfAnotherContainer() {
    Resolver<Store> store = app().build().resolver(Store.class);
    assertThatThrownBy(() -> store.get(app().build().openScope()))
        .hasMessageContaining("another container");
  }

  @Test
  void aNullArgumentIsNamed() {
    Container container = app().build();
    Resolver<Store> store = container.resolver(Store.class);
    assertThatThrownBy(() -> container.get((Class<?>) null))
        .isInstanceOf(NullPointerException.class)
        .hasMessage("type");
    assertThatThrownBy(() -> store.get(null)).hasMessage("scope");
    assertThatThrownBy(() -> app().addInstance(Config.class, null)).hasMessage("value");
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
  void anOptionalHoldsTheServiceOrIsEmpty() {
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
    }
  }

  @Test
  void freshGivesANewInstanceAndLeavesTheCachedOne() {
    Container container = app().addTransient(Options.class).build();
    for (int i = 0; i < Sources.HOT; i++) {
      Scope scope = container.openScope();
      Options options = scope.get(Options.class);
      assertThat(options.cached())
          .isSameAs(scope.get(Repo.class))
          .isSameAs(options.lazy().orElseThrow().get())
          .isNotSameAs(options.fresh())
          .isNotSameAs(options.more().get());
      assertThat(options.more().get()).isNotSameAs(options.more().get());
    }
  }
}
