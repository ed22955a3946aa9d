package example.tasks.common;

import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Provides;
import dev.tenon.Scoped;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.util.UUID;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.config.Configurable;
import org.jdbi.v3.core.statement.StatementExceptions;

/** One pool for the application, and one transaction for each scope that needs it. */
public final class Persistence {
  @Provides
  @Singleton
  DataSource pool(Settings settings) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(
        settings
            .databaseUrl()
            .orElseGet(() -> "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_ON_EXIT=FALSE"));
    // Named, because a servlet container's DriverManager does not look inside a WAR.
    pool.setDriverClassName(
        pool.getJdbcUrl().startsWith("jdbc:postgresql:")
            ? "org.postgresql.Driver"
            : "org.h2.Driver");
    settings.databaseUser().ifPresent(pool::setUsername);
    settings.databasePassword().ifPresent(pool::setPassword);
    return pool;
  }

  @Provides
  @Singleton
  Jdbi migrated(DataSource pool) {
    // A database with tables and no history starts below version 1, which adds only what it lacks.
    Flyway.configure(Persistence.class.getClassLoader())
        .dataSource(pool)
        .baselineOnMigrate(true)
        .baselineVersion("0")
        .failOnMissingLocations(true)
        .load()
        .migrate();
    return withoutArgumentsInErrors(Jdbi.create(pool));
  }

  /**
   * The first is taken only so that the tables exist. {@code JdbcModule} commits the connection.
   */
  @Provides
  @Scoped
  Handle transaction(Jdbi migrated, Connection connection) {
    return withoutArgumentsInErrors(Jdbi.open(connection));
  }

  // By default an exception's message, and so the log, would show a statement's arguments.
  private static <T extends Configurable<T>> T withoutArgumentsInErrors(T database) {
    return database.configure(
        StatementExceptions.class,
        errors -> errors.setMessageRendering(StatementExceptions.MessageRendering.NONE));
  }
}
