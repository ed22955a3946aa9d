package dev.tenon.persistence;

import dev.tenon.Teardown;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.RollbackException;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Runs one scope's JPA transaction. */
final class JpaTransaction {
  private final EntityManager entities;
  private final PostgresDriver postgres;

  private JpaTransaction(EntityManager entities, PostgresDriver postgres) {
    this.entities = entities;
    this.postgres = postgres;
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
    teardown.onComplete(transaction::complete);
    return entities;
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
    if (entities.callWithConnection((Connection connection) -> postgres.stateOf(connection))
        == PostgresDriver.State.ABORTED) {
      SQLException aborted = PostgresDriver.abortedError(null);
      throw new RollbackException(aborted.getMessage(), aborted);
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
