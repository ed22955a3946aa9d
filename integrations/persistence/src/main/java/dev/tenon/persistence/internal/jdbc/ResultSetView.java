package dev.tenon.persistence.internal.jdbc;

import dev.tenon.internal.bytecode.ForwardingClassWriter;
import dev.tenon.internal.bytecode.MethodRef;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * The {@link ResultSet} that the application gets. A query makes a call for each row and each
 * column, so those take no lock and no reflection. A generated subclass passes each getter straight
 * to the driver, and every other method to a {@link StatementView}.
 *
 * <p>That is safe while the transaction ends on another thread, which closes the statement before
 * it gives the connection back.
 */
public abstract class ResultSetView implements ResultSet {
  private static final MethodHandle CONSTRUCTOR = defineSubclass();

  private ResultSet rows;
  private BorrowedConnection borrowed;
  private StatementView watcher;
  private @Nullable Statement statement;

  @SuppressWarnings("NullAway.Init") // The subclass passes no arguments, so of() sets the fields.
  ResultSetView() {}

  private static MethodHandle defineSubclass() {
    MethodRef direct = MethodRef.of(ResultSetView.class, "direct");
    MethodRef watched = MethodRef.of(ResultSetView.class, "watched");
    byte[] written =
        ForwardingClassWriter.write(
            ResultSetView.class.getName() + "$Forwarding",
            ResultSetView.class,
            method -> readsAColumn(method) ? direct : watched);
    try {
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      return lookup
          .findConstructor(lookup.defineClass(written), MethodType.methodType(void.class))
          .asType(MethodType.methodType(ResultSetView.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("No class could implement ResultSet", e);
    }
  }

  private static boolean readsAColumn(Method method) {
    return method.getName().equals("wasNull")
        || (method.getName().startsWith("get")
            && !StatementView.isLargeObject(method.getReturnType()));
  }

  static ResultSet of(ResultSet rows, StatementView watcher, @Nullable Statement statement) {
    ResultSetView view;
    try {
      view = (ResultSetView) CONSTRUCTOR.invokeExact();
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable checked) {
      throw new AssertionError("The constructor throws nothing.", checked);
    }
    view.rows = rows;
    view.borrowed = watcher.borrowed;
    view.watcher = watcher;
    view.statement = statement;
    return view;
  }

  public final ResultSet direct() {
    return rows;
  }

  public final ResultSet watched() {
    return Views.of(ResultSet.class, watcher);
  }

  @Override
  public final boolean next() throws SQLException {
    if (borrowed.hasEnded()) {
      watcher.checkOpen();
    }
    try {
      if (rows.next()) {
        return true;
      }
    } catch (SQLException error) {
      throw watcher.failed(error);
    }
    // To SQLite's driver, a result set that was closed meanwhile has no more rows.
    watcher.checkOpen();
    return false;
  }

  @Override
  public final void close() throws SQLException {
    watcher.close();
  }

  @Override
  public final @Nullable Statement getStatement() {
    return statement;
  }

  @Override
  public final <T> T unwrap(Class<T> type) throws SQLException {
    return type.isInstance(this) ? type.cast(this) : watched().unwrap(type);
  }
}
