package dev.tenon.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;

class SeveralDatabaseModulesTest {
  private static ContainerBuilder database() {
    JdbcDataSource pool = new JdbcDataSource();
    pool.setURL("jdbc:h2:mem:");
    return Container.builder().addInstance(DataSource.class, pool);
  }

  private static JdbcModule serializable() {
    return new JdbcModule().isolation(Connection.TRANSACTION_SERIALIZABLE);
  }

  private static int isolationOf(ContainerBuilder builder) throws SQLException {
    try (Container container = builder.build()) {
      return container.inScope(scope -> scope.get(Connection.class).getTransactionIsolation());
    }
  }

  @Test
  void differentOptionsForOneDatabaseAreRefused() {
    assertThatThrownBy(database().install(serializable()).install(new JdbcModule())::build)
        .hasMessageContainingAll(
            "Two JdbcModules for DataSource", "SeveralDatabaseModulesTest.java");
    assertThatThrownBy(
            database()
                    .install(new JpaModule().named("a"))
                    .install(new JpaModule().named("a").readOnly())
                ::build)
        .hasMessageContaining("Two JpaModules");
  }

  @Test
  void equalOptionsAnotherQualifierOrAnOverrideAreAccepted() throws SQLException {
    assertThat(
            isolationOf(
                database()
                    .alias(Key.named(DataSource.class, "other"), DataSource.class)
                    .install(serializable())
                    .install(serializable())
                    .install(new JdbcModule().named("other"))))
        .isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
    assertThat(
            isolationOf(
                database()
                    .install(new JdbcModule())
                    .overrideAll(Container.builder().install(serializable()))))
        .isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
  }
}
