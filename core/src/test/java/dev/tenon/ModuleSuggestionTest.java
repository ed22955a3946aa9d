package dev.tenon;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import org.junit.jupiter.api.Test;

class ModuleSuggestionTest {
  record Items(Connection connection) {}

  @Test
  void aMissingTypeThatAModuleProvidesNamesThatModule() {
    assertThatThrownBy(Container.builder().addScoped(Items.class)::build)
        .hasMessageContaining("Nothing is registered for Connection")
        .hasMessageContaining("JdbcModule");
  }

  @Test
  void aQualifiedRegistrationIsTheLikelierFix() {
    ContainerBuilder builder =
        Container.builder()
            .addScoped(Items.class)
            .addScopeInput(Key.named(Connection.class, "reports"));

    assertThatThrownBy(builder::build)
        .hasMessageContaining("Did you mean")
        .hasMessageNotContaining("JdbcModule");
  }
}
