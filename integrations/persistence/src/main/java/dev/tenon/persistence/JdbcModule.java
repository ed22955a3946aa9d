package dev.tenon.persistence;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.persistence.internal.jdbc.ConnectionView;
import dev.tenon.persistence.internal.jdbc.ScopeTransactions;
import java.lang.annotation.Annotation;
import java.sql.Connection;
import javax.sql.DataSource;

/**
 * Provides a scoped {@link Connection} from the registered {@link DataSource}. It borrows from the
 * pool at its first use, commits or rolls back with its scope, and then gives back what it
 * borrowed, which closes its statements. Work after a commit has a new transaction. If one cannot
 * commit, as after a caught error that may have rolled it back, the scope's completion throws.
 *
 * <p>The connection ignores {@code close()}, and refuses {@code commit()} and auto-commit. After
 * {@code rollback()} its scope cannot complete; savepoints work as usual. Each setter returns this
 * module, and throws {@link IllegalStateException} once it is installed. A second module with the
 * same qualifier must have the same options, and then adds nothing.
 */
public final class JdbcModule implements ContainerModule {
  private final ModuleSettings settings = new ModuleSettings(ScopeTransactions.Api.JDBC);

  /** Creates a module for the unqualified {@code DataSource}, with that pool's own settings. */
  public JdbcModule() {}

  /** Puts {@code @Named(name)} on both the {@code DataSource} and the {@code Connection}. */
  public JdbcModule named(String name) {
    settings.qualify(Key.named(Object.class, name));
    return this;
  }

  /** Puts a qualifier on both the {@code DataSource} and the {@code Connection}. */
  public JdbcModule qualifiedBy(Class<? extends Annotation> qualifier) {
    settings.qualify(Key.of(Object.class, qualifier));
    return this;
  }

  /**
   * Sets the isolation level, such as {@link Connection#TRANSACTION_SERIALIZABLE}.
   *
   * @throws IllegalArgumentException if it is none of JDBC's four
   */
  public JdbcModule isolation(int level) {
    settings.setIsolation(level);
    return this;
  }

  /**
   * Makes each transaction read-only. PostgreSQL, MariaDB and SQLite then refuse writes. H2 does
   * not, so there Tenon refuses a statement that begins as a write.
   */
  public JdbcModule readOnly() {
    settings.setReadOnly();
    return this;
  }

  /** Registers the connection. */
  @Override
  public void configure(ContainerBuilder builder) {
    if (!settings.install(builder)) {
      return;
    }
    builder.addScoped(
        settings.keyOf(Connection.class),
        Factory.of(
            settings.keyOf(DataSource.class),
            ScopeTransactions.class,
            (pool, transactions) ->
                ConnectionView.forApplication(settings.join(transactions, pool))));
  }
}
