package dev.tenon.persistence.internal.jdbc;

/** The part that an entity manager has in a {@link Transaction}. Called under that one's lock. */
public interface PersistenceContext {
  /** Throws if the transaction is known to have failed. */
  void checkCanCommit();

  void flush();

  /** Has the provider flush, and commit through its view of the connection. */
  void commit();

  /** Has the provider forget its changes. The connection has been rolled back already. */
  void rollBack();

  void close();
}
