package dev.tenon.persistence.internal.jdbc;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.Connection;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Connection} that the application or a JPA provider gets. It outlives the connections
 * that its transaction borrows, and answers without one where it can.
 */
public final class ConnectionView implements InvocationHandler {
  private final Transaction transaction;
  private final boolean isForProvider;

  private ConnectionView(Transaction transaction, boolean isForProvider) {
    this.transaction = transaction;
    this.isForProvider = isForProvider;
  }

  public static Connection forApplication(Transaction transaction) {
    return Views.of(Connection.class, new ConnectionView(transaction, /* isForProvider= */ false));
  }

  /** A provider believes that it runs the transaction, so this view lets it when the time comes. */
  public static Connection forProvider(Transaction transaction) {
    return Views.of(Connection.class, new ConnectionView(transaction, /* isForProvider= */ true));
  }

  @Override
  public @Nullable Object invoke(Object view, Method method, Object @Nullable [] arguments)
      throws Exception {
    return switch (method.getName()) {
      case "close" -> null;
      case "isClosed" -> transaction.isClosed();
      case "getAutoCommit" -> false;
      case "toString" -> "The scope's connection";
      case "setAutoCommit" -> {
        if ((Boolean) requireNonNull(arguments)[0] && !isForProvider) {
          throw Transaction.endsWithScope();
        }
        yield null;
      }
      // This one is meant for a call that another thread is making, so it takes no lock.
      case "abort" -> forwardIfBorrowed(method, arguments);
      case "getWarnings", "clearWarnings" ->
          transaction.locked(() -> forwardIfBorrowed(method, arguments));
      default -> transaction.locked(() -> call((Connection) view, method, arguments));
    };
  }

  private @Nullable Object forwardIfBorrowed(Method method, Object @Nullable [] arguments)
      throws Exception {
    BorrowedConnection borrowed = transaction.borrowedOrNull();
    return borrowed == null ? null : Views.forward(borrowed.connection, method, arguments);
  }

  private @Nullable Object call(Connection view, Method method, Object @Nullable [] arguments)
      throws Exception {
    String name = method.getName();
    ConnectionSetting setting = ConnectionSetting.ofSetter(name);
    if (setting != null) {
      transaction.change(setting, requireNonNull(arguments)[0]);
    } else if (name.equals("rollback") && arguments == null) {
      transaction.rollBackForCaller();
    } else if (name.equals("commit") && isForProvider) {
      transaction.commitForProvider();
    } else if (name.equals("commit")) {
      throw Transaction.endsWithScope();
    } else {
      return StatementView.ofConnection(transaction, view).call(view, method, arguments);
    }
    return null;
  }
}
