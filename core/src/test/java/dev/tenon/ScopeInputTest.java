package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ScopeInputTest extends StoreFixture {
  @Test
  void anUnsetInputIsNamed() {
    Container container = app().addScopeInput(Config.class).build();
    Scope scope = container.openScope();
    assertThatThrownBy(() -> scope.get(Job.class))
        .hasMessageContaining("scope input Config is not set");
  }

  @Test
  void aScopeInputIsSetOnce() {
    Scope scope = app().addScopeInput(Config.class).build().openScope();
    var config = new Config("request");
    assertThat(scope.set(Config.class, config).get(Job.class).repo().config()).isSameAs(config);
    assertThatThrownBy(() -> scope.set(Config.class, new Config("other")))
        .hasMessageContaining("set already");
  }

  @Test
  void onlyAScopeInputCanBeSet() {
    Scope scope = app().build().openScope();
    assertThatThrownBy(() -> scope.set(Store.class, new Memory()))
        .hasMessageContaining("not a scope input");
  }
}
