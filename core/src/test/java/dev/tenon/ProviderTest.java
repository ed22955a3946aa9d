package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProviderTest extends StoreFixture {
  @Test
  void activationsClosedOutOfOrderLeaveNoScopeCurrent() {
    Container container = app().build();
    List.of(container.openScope().activate(), container.openScope().activate())
        .forEach(Scope.Activation::close);
    assertThatThrownBy(container::currentScope).hasMessageContaining("No scope");
  }

  @Singleton
  record Proxying(Provider<Repo> repo, Provider<Scope> scope) {}

  @Scoped
  record Tied(Provider<Repo> repo, Scope scope) {}

  @Test
  void aProviderFollowsItsOwnScopeOrTheCurrentOne() throws Exception {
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
}
