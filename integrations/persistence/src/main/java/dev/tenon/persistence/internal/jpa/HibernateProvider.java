package dev.tenon.persistence.internal.jpa;

import dev.tenon.persistence.internal.jdbc.ConnectionSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.engine.jdbc.connections.spi.ConnectionProvider;
import org.hibernate.engine.jdbc.connections.spi.JdbcConnectionAccess;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;

/** Supports Hibernate ORM. */
final class HibernateProvider implements JpaProvider {
  /** Hibernate 7.1 added a schema for each tenant, and the methods for it. */
  private static final boolean MAPS_SCHEMAS =
      JpaProvider.isPresent("org.hibernate.context.spi.TenantSchemaMapper");

  @Override
  public Class<?> factoryType() {
    return SessionFactoryImplementor.class;
  }

  @Override
  public @Nullable DataSource poolOf(EntityManagerFactory factory) {
    SessionFactoryImplementor sessions = factory.unwrap(SessionFactoryImplementor.class);
    if (MAPS_SCHEMAS && sessions.getSessionFactoryOptions().getTenantSchemaMapper() != null) {
      // Its connections are in the tenant's schema, and those of the DataSource itself are not.
      return null;
    }
    // There is none with a connection provider for each tenant.
    ConnectionProvider connections =
        sessions.getServiceRegistry().getService(ConnectionProvider.class);
    return connections != null && connections.isUnwrappableAs(DataSource.class)
        ? connections.unwrap(DataSource.class)
        : null;
  }

  @Override
  public EntityManager open(EntityManagerFactory factory, Connection connection) {
    return factory.unwrap(SessionFactory.class).withOptions().connection(connection).openSession();
  }

  @Override
  public ConnectionSource connectionsOf(EntityManager entities) {
    SharedSessionContractImplementor session =
        entities.unwrap(SharedSessionContractImplementor.class);
    JdbcConnectionAccess access = session.getJdbcConnectionAccess();
    return new ConnectionSource() {
      @Override
      public Connection borrow() throws SQLException {
        Connection connection = access.obtainConnection();
        try {
          if (MAPS_SCHEMAS) {
            session.afterObtainConnection(connection);
          }
        } catch (SQLException | RuntimeException failure) {
          access.releaseConnection(connection);
          throw failure;
        }
        return connection;
      }

      @Override
      public void giveBack(Connection connection) throws SQLException {
        try {
          if (MAPS_SCHEMAS) {
            session.beforeReleaseConnection(connection);
          }
        } finally {
          access.releaseConnection(connection);
        }
      }
    };
  }
}
