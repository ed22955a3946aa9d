package dev.tenon.persistence.internal.jpa;

import dev.tenon.persistence.internal.jdbc.ConnectionView;
import dev.tenon.persistence.internal.jdbc.PersistenceContext;
import dev.tenon.persistence.internal.jdbc.Transaction;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.RollbackException;
import java.sql.SQLException;

/**
 * Keeps an entity manager's own transaction in step with the scope's. One is active at all times,
 * which costs no connection, so that an entity that changes after a commit is stored by the next.
 */
public final class JpaContext implements PersistenceContext {
  private final JpaProvider provider;
  private final EntityManager entities;
  private final EntityTransaction own;
  private final Transaction transaction;

  private JpaContext(JpaProvider provider, EntityManager entities, Transaction transaction) {
    this.provider = provider;
    this.entities = entities;
    this.own = entities.getTransaction();
    this.transaction = transaction;
  }

  /** Opens an entity manager in the transaction, and returns the application's view of it. */
  public static EntityManager open(
      JpaProvider provider, EntityManagerFactory factory, Transaction transaction) {
    EntityManager entities = provider.open(factory, ConnectionView.forProvider(transaction));
    try {
      JpaContext context = new JpaContext(provider, entities, transaction);
      transaction.attach(context, provider.connectionsOf(entities));
      provider.begin(entities);
    } catch (RuntimeException | Error failure) {
      try (entities) {
        throw failure;
      }
    }
    return new EntityManagerView(entities, transaction).create();
  }

  /** Whether the application has closed the provider's own object, with nothing left to store. */
  private boolean isFinished() {
    return !entities.isOpen() && !own.isActive() && !transaction.isInUse();
  }

  @Override
  public void checkCanCommit() {
    if (isFinished()) {
      return;
    }
    if (!own.isActive()) {
      throw new RollbackException(
          "The scope's transaction was ended by the application. For a transaction of its own, use scope.inChild(...).");
    }
    // Hibernate would answer the commit with a silent rollback.
    if (own.getRollbackOnly()) {
      throw new RollbackException(
          "The transaction cannot commit: it is marked for rollback, most likely by an exception that the application caught.");
    }
    // Not every error marks it: a time-out does not, nor does SQL on the connection itself.
    try {
      transaction.checkCanCommit();
    } catch (SQLException lost) {
      throw new RollbackException(lost.getMessage(), lost);
    }
  }

  @Override
  public void flush() {
    if (entities.isOpen()) {
      entities.flush();
    }
  }

  @Override
  public void commit() {
    checkCanCommit();
    if (own.isActive()) {
      own.commit();
      beginNext();
    }
  }

  @Override
  public void rollBack() {
    rollBackOwn();
    if (entities.isOpen() && !transaction.hasEnded()) {
      // Hibernate may keep the changed entities, which the next commit would then store.
      entities.clear();
      beginNext();
    }
  }

  private void beginNext() {
    if (entities.isOpen()) {
      provider.begin(entities);
    }
  }

  private void rollBackOwn() {
    if (own.isActive()) {
      own.rollback();
    }
  }

  @Override
  public void close() {
    try {
      rollBackOwn();
    } finally {
      if (entities.isOpen()) {
        entities.close();
      }
    }
  }
}
