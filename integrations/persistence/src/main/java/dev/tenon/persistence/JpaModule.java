package dev.tenon.persistence;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.persistence.internal.jdbc.ScopeTransactions;
import dev.tenon.persistence.internal.jpa.JpaContext;
import dev.tenon.persistence.internal.jpa.JpaProvider;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.lang.annotation.Annotation;
import java.sql.Connection;
import java.util.List;

/**
 * Provides a scoped {@link EntityManager} from the registered {@link EntityManagerFactory}, which
 * must be a resource-local one of Hibernate ORM 7 or EclipseLink 5. It borrows a connection at its
 * first statement, and commits or rolls back with its scope, as {@link JdbcModule} does. If it
 * cannot commit, as after a caught {@code flush()} failure, the scope's completion throws.
 *
 * <p>The entity manager ignores {@code close()}, and its transaction refuses {@code begin()} and
 * {@code commit()}. After a rollback, of the transaction or of its connection, the scope cannot
 * complete. For the provider's own API, use {@code unwrap}.
 *
 * <p>It shares its transaction with a {@link JdbcModule} that has the same qualifier and the same
 * {@code DataSource}. The two must then have the same options. Each setter returns this module, and
 * throws {@link IllegalStateException} once it is installed. A second module with the same
 * qualifier must have the same options, and then adds nothing.
 */
public final class JpaModule implements ContainerModule {
  private final ModuleSettings settings = new ModuleSettings(ScopeTransactions.Api.JPA);

  /**
   * Creates a module for the unqualified {@code EntityManagerFactory}, with its pool's own
   * settings.
   */
  public JpaModule() {}

  /** Puts {@code @Named(name)} on both the factory and the {@code EntityManager}. */
  public JpaModule named(String name) {
    settings.qualify(Key.named(Object.class, name));
    return this;
  }

  /** Puts a qualifier on both the factory and the {@code EntityManager}. */
  public JpaModule qualifiedBy(Class<? extends Annotation> qualifier) {
    settings.qualify(Key.of(Object.class, qualifier));
    return this;
  }

  /**
   * Sets the isolation level, such as {@link Connection#TRANSACTION_SERIALIZABLE}.
   *
   * @throws IllegalArgumentException if it is none of JDBC's four
   */
  public JpaModule isolation(int level) {
    settings.setIsolation(level);
    return this;
  }

  /** Makes each transaction read-only, as {@link JdbcModule#readOnly()} does. */
  public JpaModule readOnly() {
    settings.setReadOnly();
    return this;
  }

  /** Registers the entity manager. */
  @Override
  public void configure(ContainerBuilder builder) {
    if (!settings.install(builder)) {
      return;
    }
    List<JpaProvider> providers = JpaProvider.available();
    builder.addScoped(
        settings.keyOf(EntityManager.class),
        Factory.of(
            settings.keyOf(EntityManagerFactory.class),
            ScopeTransactions.class,
            (factory, transactions) -> {
              JpaProvider provider = JpaProvider.of(factory, providers);
              return JpaContext.open(
                  provider, factory, settings.join(transactions, provider.poolOf(factory)));
            }));
  }
}
