package dev.tenon.persistence;

import static java.util.Objects.requireNonNull;

import dev.tenon.Teardown;
import jakarta.persistence.ConnectionConsumer;
import jakarta.persistence.ConnectionFunction;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.RollbackException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Runs one scope's JPA transaction. The application gets views of the entity manager, its
 * transaction and its connection, which keep it from ending the transaction unnoticed.
 */
final class JpaTransaction {
  private final EntityManager entities;
  private final ConnectionWatcher watcher;

  private JpaTransaction(EntityManager entities, PostgresDriver postgres) {
    this.entities = entities;
    this.watcher = new ConnectionWatcher(postgres);
  }

  static EntityManager begin(
      EntityManagerFactory factory,
      TransactionOptions options,
      PostgresDriver postgres,
      Teardown teardown) {
    EntityManager entities = factory.createEntityManager();
    JpaTransaction transaction = new JpaTransaction(entities, postgres);
    try {
      entities.getTransaction().begin();
      entities.runWithConnection((Connection connection) -> options.applyTo(connection));
    } catch (RuntimeException | Error failure) {
      try (entities) {
        transaction.rollBackAfter(failure);
        throw failure;
      }
    }
    teardown.onClose(failure -> entities.close());
    teardown.onComplete(transaction::complete);
    return Views.of(
        EntityManager.class,
        (view, method, arguments) -> transaction.callEntities(method, arguments));
  }

  @SuppressWarnings(
      "unchecked") // Each callback gets the type of connection that it would get anyway.
  private @Nullable Object callEntities(Method method, Object @Nullable [] arguments)
      throws Throwable {
    return switch (method.getName()) {
      case "close" -> null;
      case "getTransaction" ->
          Views.of(
              EntityTransaction.class, (view, called, given) -> callTransaction(called, given));
      case "runWithConnection" -> {
        var action = (ConnectionConsumer<Object>) requireNonNull(arguments)[0];
        entities.runWithConnection(connection -> action.accept(watched(connection)));
        yield null;
      }
      case "callWithConnection" -> {
        var function = (ConnectionFunction<Object, ?>) requireNonNull(arguments)[0];
        yield entities.callWithConnection(connection -> function.apply(watched(connection)));
      }
      default -> Views.forward(entities, method, arguments);
    };
  }

  private Object watched(Object connection) {
    return connection instanceof Connection jdbc ? watcher.watch(jdbc) : connection;
  }

  // With no new transaction after a rollback, the completion finds none active, and fails.
  private @Nullable Object callTransaction(Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (method.getName().equals("commit") || method.getName().equals("begin")) {
      throw new IllegalStateException(
          "This entity manager's transaction begins and commits with its scope. For a transaction of its own, use scope.inChild(...).");
    }
    return Views.forward(entities.getTransaction(), method, arguments);
  }

  private void complete(@Nullable Throwable failure) {
    if (failure != null) {
      rollBackAfter(failure);
      return;
    }
    try {
      commit();
    } catch (RuntimeException | Error refused) {
      rollBackAfter(refused);
      throw refused;
    }
  }

  private void commit() {
    EntityTransaction transaction = entities.getTransaction();
    if (!transaction.isActive()) {
      throw new RollbackException(
          "The scope's transaction was ended by the application. For a transaction of its own, use scope.inChild(...).");
    }
    // Hibernate would answer the commit with a silent rollback.
    if (transaction.getRollbackOnly()) {
      throw new RollbackException(
          "The transaction cannot commit: it is marked for rollback, most likely by an exception that the application caught.");
    }
    // Not every error marks it: a time-out does not, nor does SQL on the connection itself.
    SQLException lost =
        entities.callWithConnection(
            (Connection connection) -> watcher.reasonNotToCommit(connection));
    if (lost != null) {
      throw new RollbackException(lost.getMessage(), lost);
    }
    transaction.commit();
  }

  private void rollBackAfter(Throwable failure) {
    try {
      if (entities.getTransaction().isActive()) {
        entities.getTransaction().rollback();
      }
    } catch (RuntimeException second) {
      if (second != failure) {
        failure.addSuppressed(second);
      }
    }
  }
}
