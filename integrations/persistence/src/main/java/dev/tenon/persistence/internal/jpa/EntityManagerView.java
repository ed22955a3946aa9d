package dev.tenon.persistence.internal.jpa;

import static java.util.Objects.requireNonNull;

import dev.tenon.persistence.internal.jdbc.ConnectionView;
import dev.tenon.persistence.internal.jdbc.Transaction;
import dev.tenon.persistence.internal.jdbc.Views;
import jakarta.persistence.ConnectionConsumer;
import jakarta.persistence.ConnectionFunction;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.Query;
import java.lang.reflect.Method;
import java.sql.Connection;
import org.jspecify.annotations.Nullable;

/**
 * Gives the application views of an entity manager, its transaction and its queries. They keep it
 * from ending the transaction unnoticed, and from working after the end.
 */
record EntityManagerView(EntityManager entities, Transaction transaction) {
  EntityManager create() {
    return Views.of(
        EntityManager.class, (view, method, arguments) -> callEntities(method, arguments));
  }

  private @Nullable Object callEntities(Method method, Object @Nullable [] arguments)
      throws Exception {
    return switch (method.getName()) {
      case "close" -> null;
      case "isOpen", "toString" -> Views.forward(entities, method, arguments);
      case "getTransaction" ->
          Views.of(
              EntityTransaction.class,
              (view, called, given) -> transaction.locked(() -> callTransaction(called, given)));
      case "runWithConnection", "callWithConnection" ->
          call(entities, method, new Object[] {withOwnView(method, requireNonNull(arguments)[0])});
      default -> watchedIfQuery(method.getReturnType(), call(entities, method, arguments));
    };
  }

  private @Nullable Object call(Object target, Method method, Object @Nullable [] arguments)
      throws Exception {
    return transaction.locked(
        () -> {
          if (transaction.hasEnded() || !entities.getTransaction().isActive()) {
            throw new IllegalStateException(Transaction.ENDED);
          }
          transaction.markInUse();
          return Views.forward(target, method, arguments);
        });
  }

  private @Nullable Object watchedIfQuery(Class<?> type, @Nullable Object result) {
    if (result == null || !Query.class.isAssignableFrom(type)) {
      return result;
    }
    return Views.of(
        type,
        (view, method, arguments) -> {
          Object returned = call(result, method, arguments);
          // A setter returns the query itself.
          return returned == result && Query.class.isAssignableFrom(method.getReturnType())
              ? view
              : returned;
        });
  }

  /** Returns a callback that gives this one the application's view of the connection. */
  @SuppressWarnings("unchecked") // Both providers' connections are JDBC's.
  private Object withOwnView(Method method, Object callback) {
    Connection view = ConnectionView.forApplication(transaction);
    return method.getName().equals("callWithConnection")
        ? (ConnectionFunction<Object, ?>)
            provided -> ((ConnectionFunction<Connection, ?>) callback).apply(view)
        : (ConnectionConsumer<Object>)
            provided -> ((ConnectionConsumer<Connection>) callback).accept(view);
  }

  private @Nullable Object callTransaction(Method method, Object @Nullable [] arguments)
      throws Exception {
    String name = method.getName();
    if (name.equals("commit") || name.equals("begin")) {
      throw new IllegalStateException(
          "This entity manager's transaction begins and commits with its scope. For a transaction of its own, use scope.inChild(...).");
    }
    if (name.equals("rollback") && transaction.hasEnded()) {
      return null;
    }
    return Views.forward(entities.getTransaction(), method, arguments);
  }
}
