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
  @Override
  public Class<?> factoryType() {
    return SessionFactoryImplementor.class;
  }

  @Override
  public @Nullable DataSource poolOf(EntityManagerFactory factory) {
    // There is none with a connection provider for each tenant.
    ConnectionProvider connections =
        factory
            .unwrap(SessionFactoryImplementor.class)
            .getServiceRegistry()
            .getService(ConnectionProvider.class);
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
    JdbcConnectionAccess access =
        entities.unwrap(SharedSessionContractImplementor.class).getJdbcConnectionAccess();
    return new ConnectionSource() {
      @Override
      public Connection borrow() throws SQLException {
        return access.obtainConnection();
      }

      @Override
      public void giveBack(Connection connection) throws SQLException {
        access.releaseConnection(connection);
      }
    };
  }
}
