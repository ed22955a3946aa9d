package dev.tenon.persistence.internal.jpa;

import static java.util.Objects.requireNonNull;

import dev.tenon.persistence.internal.jdbc.ConnectionSource;
import dev.tenon.persistence.internal.jdbc.Views;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import javax.sql.DataSource;
import org.eclipse.persistence.config.EntityManagerProperties;
import org.eclipse.persistence.internal.databaseaccess.Accessor;
import org.eclipse.persistence.sessions.DatabaseLogin;
import org.eclipse.persistence.sessions.JNDIConnector;
import org.eclipse.persistence.sessions.UnitOfWork;
import org.eclipse.persistence.sessions.server.ConnectionPolicy;
import org.eclipse.persistence.sessions.server.ServerSession;
import org.jspecify.annotations.Nullable;

/** Supports EclipseLink. */
final class EclipseLinkProvider implements JpaProvider {
  @Override
  public Class<?> factoryType() {
    return ServerSession.class;
  }

  @Override
  public @Nullable DataSource poolOf(EntityManagerFactory factory) {
    return factory.unwrap(ServerSession.class).getLogin().getConnector()
            instanceof JNDIConnector connector
        ? connector.getDataSource()
        : null;
  }

  @Override
  public EntityManager open(EntityManagerFactory factory, Connection connection) {
    DataSource only =
        Views.of(
            DataSource.class,
            (view, method, arguments) ->
                switch (method.getName()) {
                  case "getConnection" -> connection;
                  case "toString" -> connection.toString();
                  default -> throw new UnsupportedOperationException(method.getName());
                });
    DatabaseLogin login = (DatabaseLogin) factory.unwrap(ServerSession.class).getLogin().clone();
    login.setConnector(new JNDIConnector(only));
    login.useExternalConnectionPooling();
    return factory.createEntityManager(
        Map.of(EntityManagerProperties.CONNECTION_POLICY, new ConnectionPolicy(login)));
  }

  @Override
  public void begin(EntityManager entities) {
    entities.getTransaction().begin();
    // Until its first write, EclipseLink would read on other connections, outside the transaction.
    entities.unwrap(UnitOfWork.class).beginEarlyTransaction();
  }

  @Override
  public ConnectionSource connectionsOf(EntityManager entities) {
    return new PoolSource(entities.getEntityManagerFactory().unwrap(ServerSession.class));
  }

  /** Borrows one connection at a time from the factory's pool, its own or a {@code DataSource}. */
  private static final class PoolSource implements ConnectionSource {
    private final ServerSession server;
    private @Nullable Accessor accessor;

    PoolSource(ServerSession server) {
      this.server = server;
    }

    @Override
    public Connection borrow() {
      Accessor taken = server.getDefaultConnectionPool().acquireConnection();
      try {
        // With a DataSource, the accessor has a connection only while this count is above zero.
        taken.incrementCallCount(server);
      } catch (RuntimeException failure) {
        server.getDefaultConnectionPool().releaseConnection(taken);
        throw failure;
      }
      accessor = taken;
      return taken.getConnection();
    }

    @Override
    public void giveBack(Connection connection) throws SQLException {
      Accessor taken = requireNonNull(accessor);
      try {
        taken.setIsValid(!connection.isClosed());
        taken.decrementCallCount();
      } finally {
        server.getDefaultConnectionPool().releaseConnection(taken);
      }
    }
  }
}
