package dev.tenon.bench.database;

import com.zaxxer.hikari.HikariDataSource;
import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.LongSupplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows of four columns in a transaction, which each subclass runs in its own way. Its clock
 * is the thread's CPU time, so that the wait for a server hides nothing.
 */
public abstract class Reader implements LongSupplier {
  private static final int TABLE_ROWS = 2_000;

  /** Returns a checksum of what it read. */
  interface Query {
    Object run(Connection connection) throws SQLException;
  }

  interface Transactions {
    Object run(Query query) throws SQLException;
  }

  private @Nullable Transactions transactions;
  private int calls;

  abstract Transactions transactionsOn(DataSource pool);

  public Object h2Rows() throws SQLException {
    return read("jdbc:h2:mem:", 1_000);
  }

  public Object h2Row() throws SQLException {
    return read("jdbc:h2:mem:", 1);
  }

  public Object sqliteRows() throws SQLException {
    return read("jdbc:sqlite::memory:", 1_000);
  }

  public Object sqliteRow() throws SQLException {
    return read("jdbc:sqlite::memory:", 1);
  }

  public Object postgresRows() throws SQLException {
    return read(System.getenv("TEST_POSTGRES_URL"), 1_000);
  }

  public Object postgresRow() throws SQLException {
    return read(System.getenv("TEST_POSTGRES_URL"), 1);
  }

  private Object read(String url, int count) throws SQLException {
    if (transactions == null) {
      transactions = transactionsOn(filledPool(url));
    }
    // Another range each time, since H2 would answer the same query from a cache.
    int first = calls++ % (TABLE_ROWS - count);
    return transactions.run(connection -> checksum(connection, first, count));
  }

  private static long checksum(Connection connection, int first, int count) throws SQLException {
    try (PreparedStatement query =
        connection.prepareStatement(
            "select id, name, amount, price from item where id between ? and ?")) {
      query.setInt(1, first);
      query.setInt(2, first + count - 1);
      long sum = 0;
      try (ResultSet rows = query.executeQuery()) {
        while (rows.next()) {
          sum +=
              rows.getInt(1)
                  + rows.getString(2).length()
                  + rows.getLong(3)
                  + (long) rows.getDouble(4);
        }
      }
      return sum;
    }
  }

  /** The pool has one connection, whose table is its own. */
  private static DataSource filledPool(String url) throws SQLException {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(1);
    try (Connection connection = pool.getConnection();
        PreparedStatement create =
            connection.prepareStatement(
                "create temporary table item (id int primary key, name varchar(20), amount bigint, price double precision)")) {
      create.execute();
      try (PreparedStatement insert =
          connection.prepareStatement("insert into item values (?, ?, ?, ?)")) {
        for (int id = 0; id < TABLE_ROWS; id++) {
          insert.setInt(1, id);
          insert.setString(2, "Item " + id);
          insert.setLong(3, 1_000L * id);
          insert.setDouble(4, id / 4.0);
          insert.execute();
        }
      }
    }
    return pool;
  }

  @Override
  public long getAsLong() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
