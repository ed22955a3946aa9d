package dev.tenon.persistence;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Teardown;
import java.lang.annotation.Annotation;
import java.sql.Connection;
import javax.sql.DataSource;

/**
 * Provides a scoped {@link Connection} from the registered {@link DataSource}. It is borrowed when
 * first needed, and commits or rolls back with its scope. If the transaction cannot commit, as
 * after a caught error on PostgreSQL, the scope's completion throws.
 *
 * <p>The connection ignores {@code close()}, and refuses {@code commit()} and auto-commit. After
 * {@code rollback()} its scope cannot complete; savepoints work as usual. Each setter returns this
 * module, and throws {@link IllegalStateException} once it is installed.
 */
public final class JdbcModule implements ContainerModule {
  private final TransactionOptions options = new TransactionOptions();

  /** Creates a module for the unqualified {@code DataSource}, with that pool's own settings. */
  public JdbcModule() {}

  /** Puts {@code @Named(name)} on both the {@code DataSource} and the {@code Connection}. */
  public JdbcModule named(String name) {
    options.qualify(Key.named(Object.class, name));
    return this;
  }

  /** Puts a qualifier on both the {@code DataSource} and the {@code Connection}. */
  public JdbcModule qualifiedBy(Class<? extends Annotation> qualifier) {
    options.qualify(Key.of(Object.class, qualifier));
    return this;
  }

  /**
   * Sets the isolation level, such as {@link Connection#TRANSACTION_SERIALIZABLE}.
   *
   * @throws IllegalArgumentException if it is none of JDBC's four
   */
  public JdbcModule isolation(int level) {
    options.setIsolation(level);
    return this;
  }

  /**
   * Makes each transaction read-only. PostgreSQL then refuses writes, while some databases take it
   * as a hint.
   */
  public JdbcModule readOnly() {
    options.setReadOnly();
    return this;
  }

  /** Registers the connection. */
  @Override
  public void configure(ContainerBuilder builder) {
    options.markInstalled();
    PostgresDriver postgres = new PostgresDriver();
    builder.addScoped(
        options.keyOf(Connection.class),
        Factory.of(
            options.keyOf(DataSource.class),
            Teardown.class,
            (source, teardown) -> JdbcTransaction.begin(source, options, postgres, teardown)));
  }
}
