package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;

class TransientInSingletonTest extends PluginFixture {
  record Helper(Provider<B> lazy, Teardown teardown) {}

  @Singleton
  record Keeper(Helper helper) {}

  @Singleton
  record Hoarder(A a) {}

  @Test
  void aSingletonMayKeepATransientThatNeedsNothingScoped() {
    ContainerBuilder builder = Container.builder().autoRegister("dev").add(Keeper.class);
    assertThatThrownBy(builder::build).hasMessageContaining("allowTransientsInSingletons()");
    var closed = new ArrayList<String>();
    try (Container container = builder.allowTransientsInSingletons().build()) {
      Helper helper = container.inScope(scope -> scope.get(Keeper.class).helper());
      helper.teardown().onClose(failure -> closed.add("helper"));
      container.inScope(scope -> assertThat(helper.lazy().get()).isSameAs(scope.get(B.class)));
      assertThat(closed).isEmpty();
    }
    assertThat(closed).containsExactly("helper");
    assertThatThrownBy(builder.add(Hoarder.class)::build)
        .hasMessageContaining("Singleton Hoarder depends on transient A")
        .hasMessageNotContaining("allowTransients");
  }
}
