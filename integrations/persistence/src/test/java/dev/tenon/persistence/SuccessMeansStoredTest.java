package dev.tenon.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import jakarta.persistence.EntityManager;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.FutureTask;
import javax.sql.DataSource;
import org.apache.commons.dbcp2.BasicDataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs seeded sequences of writes, errors and savepoints, and catches each error. A scope that then
 * completes must have stored all that it did not undo, and one that fails must have stored nothing.
 * One thread borrows each connection, so a broken one would come straight back. {@code -Dseeds}
 * runs more.
 */
class SuccessMeansStoredTest extends OnEachDatabase {
  private static final int SEEDS = Integer.getInteger("seeds", 120);

  private final Set<Integer> errorCodes = new HashSet<>();
  private int completedAfterError;
  private int refusedAfterError;

  @BeforeEach
  void createRowsToCompeteFor() throws SQLException {
    execute("drop table if exists contested");
    execute("create table contested (id int primary key, amount int, filler text)");
    execute("insert into contested (id, amount) values (1, 0), (2, 0), (3, 0), (4, 0)");
  }

  @Test
  void throughJdbc() throws Exception {
    check(Container.builder().addInstance(DataSource.class, pool), /* usesJpa= */ false);
  }

  @ParameterizedTest
  @EnumSource(Jpa.class)
  void throughJpaAndJdbc(Jpa jpa) throws Exception {
    check(jpa.services(pool).install(isolated(new JpaModule())), /* usesJpa= */ true);
  }

  @Test
  void throughAPoolWithoutAutoCommitThatResetsNothing() throws Exception {
    try (BasicDataSource plain = new BasicDataSource()) {
      plain.setUrl(url);
      plain.setMaxTotal(1);
      plain.setDefaultAutoCommit(false);
      plain.setAutoCommitOnReturn(false);
      plain.setRollbackOnReturn(false);
      plain.setTestOnBorrow(false);
      check(Container.builder().addInstance(DataSource.class, plain), /* usesJpa= */ false);
    }
  }

  private JpaModule isolated(JpaModule module) {
    return module.isolation(level());
  }

  private int level() {
    return kind == Kind.SQLITE
        ? Connection.TRANSACTION_SERIALIZABLE
        : Connection.TRANSACTION_REPEATABLE_READ;
  }

  private void check(ContainerBuilder services, boolean usesJpa) throws Exception {
    try (Container container = services.install(new JdbcModule().isolation(level())).build();
        Connection rival = DriverManager.getConnection(url)) {
      rival.setAutoCommit(false);
      for (int seed = 0; seed < SEEDS; seed++) {
        new Sequence(seed, rival, usesJpa).run(container);
      }
    }
    assertThat(completedAfterError).isPositive();
    assertThat(refusedAfterError).isPositive();
    assertThat(errorCodes)
        .as("the errors that roll a transaction back")
        .containsAll(
            switch (kind) {
              case H2 -> List.of(40001);
              case POSTGRES -> List.of(); // Each error does.
              case MARIADB -> List.of(1020, 1205, 1213);
              case SQLITE -> List.of(13, 19);
            });
  }

  private interface Step {
    void run() throws Exception;
  }

  private record Mark(Savepoint savepoint, int rowsBefore) {}

  private final class Sequence {
    private final Random random;
    private final Connection rival;
    private final boolean usesJpa;
    private final List<String> trace = new ArrayList<>();
    private final List<String> written = new ArrayList<>();
    private final List<Mark> marks = new ArrayList<>();
    private Connection connection;
    private EntityManager entities;
    private FutureTask<Void> waitingRival;
    private int nextId;
    private boolean sawError;

    /** Whether an error has come that may rightly keep the scope from completing. */
    private boolean mayRefuse;

    Sequence(int seed, Connection rival, boolean usesJpa) {
      this.random = new Random(new Random(seed).nextLong());
      this.rival = rival;
      this.usesJpa = usesJpa;
      // EclipseLink's cache does not see the rows being deleted.
      this.nextId = 100 * seed + 1;
      trace.add("seed " + seed);
    }

    void run(Container container) throws Exception {
      if (kind != Kind.SQLITE) {
        // The older and larger transaction, so that a deadlock ends the other.
        for (int i = 0; i < 20; i++) {
          execute(rival, "insert into contested (id) values (" + (10 + i) + ")");
        }
        execute(rival, "update contested set amount = 1 where id = 2");
      }
      boolean throwsAtEnd = random.nextInt(5) == 0;
      Throwable failure =
          catchThrowable(
              () ->
                  container.inScope(
                      scope -> {
                        connection = scope.get(Connection.class);
                        entities = usesJpa ? scope.get(EntityManager.class) : null;
                        attempt("insert", this::insertRow);
                        for (int steps = random.nextInt(9); steps > 0; steps--) {
                          takeStep();
                        }
                        if (throwsAtEnd) {
                          throw new IOException("at the end");
                        }
                        return null;
                      }));
      if (waitingRival != null) {
        var unused = catchThrowable(waitingRival::get);
      }
      rival.rollback();

      assertThat(storedIds())
          .as("%s, %s", trace, failure)
          .isEqualTo(failure == null ? written : List.of());
      if (!throwsAtEnd && !mayRefuse) {
        assertThat(failure).as("%s", trace).isNull();
      }
      completedAfterError += sawError && failure == null ? 1 : 0;
      refusedAfterError += failure != null && !throwsAtEnd ? 1 : 0;
      assertThat(borrowed()).isZero();
      execute("delete from items");
    }

    private void takeStep() {
      switch (random.nextInt(10)) {
        case 0, 1, 2 -> attempt("insert", this::insertRow);
        case 3, 4 ->
            attempt(
                "savepoint", () -> marks.add(new Mark(connection.setSavepoint(), written.size())));
        case 5, 6 -> attempt("rollback to a savepoint", this::rollBackToAMark);
        case 7 -> {
          String sql =
              random.nextBoolean() ? "insert into contested (id) values (4)" : "delete from absent";
          attempt(sql, () -> send(sql));
        }
        default -> {
          mayRefuse = true;
          attempt("a grave error", kind == Kind.SQLITE ? this::failOnSqlite : this::compete);
        }
      }
    }

    private void attempt(String name, Step step) {
      trace.add(name);
      try {
        step.run();
      } catch (Exception caught) {
        trace.add("caught " + caught);
        sawError = true;
        for (Throwable cause = caught; cause != null; cause = cause.getCause()) {
          if (cause instanceof SQLException error) {
            errorCodes.add(error.getErrorCode());
          }
        }
        mayRefuse |= usesJpa || kind == Kind.POSTGRES;
      }
    }

    private void send(String sql) throws SQLException {
      if (usesJpa && random.nextBoolean()) {
        entities.createNativeQuery(sql).executeUpdate();
      } else {
        execute(connection, sql);
      }
    }

    private void insertRow() throws SQLException {
      int id = nextId++;
      if (usesJpa && random.nextBoolean()) {
        entities.persist(new Item(id));
        entities.flush();
      } else {
        insert(connection, id);
      }
      written.add(Integer.toString(id));
    }

    private void rollBackToAMark() throws SQLException {
      if (!marks.isEmpty()) {
        int index = random.nextInt(marks.size());
        connection.rollback(marks.get(index).savepoint);
        written.subList(marks.get(index).rowsBefore, written.size()).clear();
        marks.subList(index + 1, marks.size()).clear();
      }
    }

    private void failOnSqlite() throws SQLException {
      if (random.nextBoolean()) {
        send("insert or rollback into contested (id) values (4)");
      } else {
        // A full disk, for this connection.
        query(connection, "pragma max_page_count = 50");
        send("insert into contested values (5, 0, zeroblob(1000000))");
      }
    }

    private void compete() throws Exception {
      int how = random.nextInt(3);
      if (how == 0) {
        loseAnUpdate();
      } else if (how == 1 || waitingRival != null) {
        timeOut();
      } else {
        deadlock();
      }
    }

    private void loseAnUpdate() throws SQLException {
      if (kind == Kind.MARIADB) {
        execute(connection, "set innodb_snapshot_isolation = on");
      }
      query(connection, "select amount from contested where id = 3");
      execute("update contested set amount = amount + 1 where id = 3");
      send("update contested set amount = 0 where id = 3");
    }

    private void timeOut() throws SQLException {
      query(connection, "select id from contested where id = 2 for update nowait");
    }

    private void deadlock() throws SQLException {
      if (kind == Kind.POSTGRES) {
        execute(connection, "set local deadlock_timeout = 5");
        execute(connection, "set local lock_timeout = 20");
      }
      send("update contested set amount = 0 where id = 1");
      waitingRival =
          new FutureTask<>(
              () -> {
                try {
                  execute(rival, "update contested set amount = 1 where id = 1");
                } finally {
                  rival.rollback();
                }
                return null;
              });
      new Thread(waitingRival).start();
      send("update contested set amount = 0 where id = 2");
    }
  }
}
