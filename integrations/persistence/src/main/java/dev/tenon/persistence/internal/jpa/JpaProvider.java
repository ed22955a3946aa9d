package dev.tenon.persistence.internal.jpa;

import dev.tenon.persistence.internal.jdbc.ConnectionSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Opens entity managers on a given connection, for which JPA has no API. Only so can a provider's
 * SQL share a transaction with JDBC, be cancelled, and have its errors seen.
 */
public interface JpaProvider {
  /** Returns the providers whose classes are present. */
  static List<JpaProvider> available() {
    List<JpaProvider> found = new ArrayList<>();
    if (isPresent("org.hibernate.SessionFactory")) {
      found.add(new HibernateProvider());
    }
    if (isPresent("org.eclipse.persistence.jpa.JpaEntityManagerFactory")) {
      found.add(new EclipseLinkProvider());
    }
    return found;
  }

  static boolean isPresent(String className) {
    try {
      Class.forName(className, false, JpaProvider.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  /** Returns the one of these providers that made the factory, or throws. */
  static JpaProvider of(EntityManagerFactory factory, List<JpaProvider> providers) {
    for (JpaProvider provider : providers) {
      try {
        factory.unwrap(provider.factoryType());
        return provider;
      } catch (PersistenceException ofAnother) {
        // JPA has no other way to ask.
      }
    }
    throw new IllegalStateException(
        "JpaModule needs Hibernate ORM 7 or EclipseLink 5, but the EntityManagerFactory is a "
            + factory.getClass().getName()
            + ".");
  }

  /** What the provider's factories unwrap to. */
  Class<?> factoryType();

  /** Returns the factory's {@code DataSource}, or null if it has none or several. */
  @Nullable DataSource poolOf(EntityManagerFactory factory);

  EntityManager open(EntityManagerFactory factory, Connection connection);

  /** Returns where this entity manager would have got its connections. */
  ConnectionSource connectionsOf(EntityManager entities);

  default void begin(EntityManager entities) {
    entities.getTransaction().begin();
  }
}
