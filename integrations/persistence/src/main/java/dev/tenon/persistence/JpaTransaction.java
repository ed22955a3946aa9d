package dev.tenon.persistence;

import dev.tenon.Teardown;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.RollbackException;
import java.sql.Connection;
import java.sql.SQLException;

/** Runs one scope's JPA transaction. */
final class JpaTransaction {
  private final EntityManager entities;
  private final TransactionGate gate = new TransactionGate();
  private final ConnectionWatcher connections;

  private JpaTransaction(EntityManager entities, PostgresDriver postgres) {
    this.entities = entities;
    this.connections = new ConnectionWatcher(postgres, gate);
  }

  static EntityManager begin(
      EntityManagerFactory factory,
      TransactionOptions options,
      PostgresDriver postgres,
      Teardown teardown) {
    EntityManager entities = factory.createEntityManager();
    JpaTransaction transaction = new JpaTransaction(entities, postgres);
    TransactionGate gate = transaction.gate;
    teardown.onClose(failure -> gate.end(transaction::release));
    teardown.onComplete(
        failure -> gate.complete(failure, transaction::commit, transaction::rollBack));
    entities.getTransaction().begin();
    entities.runWithConnection((Connection connection) -> options.applyTo(connection));
    return new EntityManagerWatcher(entities, gate, transaction.connections).watch();
  }

  private void commit() {
    EntityTransaction transaction = entities.getTransaction();
    if (gate.hasEnded() || !transaction.isActive()) {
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
            (Connection connection) -> connections.reasonNotToCommit(connection));
    if (lost != null) {
      throw new RollbackException(lost.getMessage(), lost);
    }
    transaction.commit();
  }

  private void rollBack() {
    if (entities.getTransaction().isActive()) {
      entities.getTransaction().rollback();
    }
  }

  // Closed with a transaction that a stream began, an entity manager would keep its connection.
  private void release() {
    try (entities) {
      rollBack();
    }
  }
}
