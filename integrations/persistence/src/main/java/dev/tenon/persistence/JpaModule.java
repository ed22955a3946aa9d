package dev.tenon.persistence;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Teardown;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.lang.annotation.Annotation;
import java.sql.Connection;

/**
 * Provides a scoped {@link EntityManager} from the registered {@link EntityManagerFactory}, which
 * must be a resource-local one of Jakarta Persistence 3.2. Its transaction begins when it is first
 * needed, and commits or rolls back with its scope. If it cannot commit, as after a caught {@code
 * flush()} failure, the scope's completion throws.
 *
 * <p>The entity manager ignores {@code close()}, and its transaction refuses {@code begin()} and
 * {@code commit()}. After a rollback, of the transaction or of its connection, the scope cannot
 * complete. For the provider's own API, use {@code unwrap}.
 *
 * <p>It shares no transaction with a {@link JdbcModule}: for SQL, use {@link
 * EntityManager#runWithConnection}. Each setter returns this module, and throws {@link
 * IllegalStateException} once it is installed.
 */
public final class JpaModule implements ContainerModule {
  private final TransactionOptions options = new TransactionOptions();

  /**
   * Creates a module for the unqualified {@code EntityManagerFactory}, with its pool's own
   * settings.
   */
  public JpaModule() {}

  /** Puts {@code @Named(name)} on both the factory and the {@code EntityManager}. */
  public JpaModule named(String name) {
    options.qualify(Key.named(Object.class, name));
    return this;
  }

  /** Puts a qualifier on both the factory and the {@code EntityManager}. */
  public JpaModule qualifiedBy(Class<? extends Annotation> qualifier) {
    options.qualify(Key.of(Object.class, qualifier));
    return this;
  }

  /**
   * Sets the isolation level, such as {@link Connection#TRANSACTION_SERIALIZABLE}. The pool must
   * reset it, as HikariCP does.
   *
   * @throws IllegalArgumentException if it is none of JDBC's four
   */
  public JpaModule isolation(int level) {
    options.setIsolation(level);
    return this;
  }

  /**
   * Makes each transaction read-only, as {@link JdbcModule#readOnly()} does. The pool must reset
   * that too.
   */
  public JpaModule readOnly() {
    options.setReadOnly();
    return this;
  }

  /** Registers the entity manager. */
  @Override
  public void configure(ContainerBuilder builder) {
    options.markInstalled();
    PostgresDriver postgres = new PostgresDriver();
    builder.addScoped(
        options.keyOf(EntityManager.class),
        Factory.of(
            options.keyOf(EntityManagerFactory.class),
            Teardown.class,
            (factory, teardown) -> JpaTransaction.begin(factory, options, postgres, teardown)));
  }
}
