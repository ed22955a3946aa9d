package dev.tenon.persistence;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.ConnectionConsumer;
import jakarta.persistence.ConnectionFunction;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.Query;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives the application views of an entity manager, its transaction, its queries and its
 * connection. They keep it from ending the transaction unnoticed, and from working after the end.
 */
record EntityManagerWatcher(
    EntityManager entities, TransactionGate gate, ConnectionWatcher connections) {
  private static final Set<String> WRITES =
      Set.of("persist", "merge", "remove", "flush", "executeUpdate");

  private static final Set<String> HARMLESS = Set.of("isOpen", "toString");

  EntityManager watch() {
    return Views.of(
        EntityManager.class, (view, method, arguments) -> callEntities(method, arguments));
  }

  private @Nullable Object callEntities(Method method, Object @Nullable [] arguments)
      throws Throwable {
    return switch (method.getName()) {
      case "close" -> null;
      case "getTransaction" ->
          Views.of(
              EntityTransaction.class,
              (view, called, given) -> gate.alone(() -> callTransaction(called, given)));
      case "runWithConnection", "callWithConnection" ->
          gate.alone(() -> withConnection(method, requireNonNull(arguments)[0]));
      default -> watchedIfQuery(method.getReturnType(), call(entities, method, arguments));
    };
  }

  private @Nullable Object call(Object target, Method method, Object @Nullable [] arguments)
      throws Throwable {
    return gate.alone(
        () -> {
          checkPhase(method);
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

  private void checkPhase(Method method) {
    if (gate.hasEnded() && !HARMLESS.contains(method.getName())) {
      throw new IllegalStateException(TransactionGate.ENDED);
    }
    if (gate.hasCommitted() && WRITES.contains(method.getName())) {
      throw new IllegalStateException(TransactionGate.COMMITTED);
    }
  }

  @SuppressWarnings(
      "unchecked") // Each callback gets the type of connection that it would get anyway.
  private @Nullable Object withConnection(Method method, Object callback) {
    checkPhase(method);
    if (gate.hasCommitted() && !entities.getTransaction().isActive()) {
      // Else the connection would auto-commit. The release rolls this one back.
      entities.getTransaction().begin();
    }
    if (method.getName().equals("callWithConnection")) {
      return entities.callWithConnection(
          connection -> ((ConnectionFunction<Object, ?>) callback).apply(watched(connection)));
    }
    entities.runWithConnection(
        connection -> ((ConnectionConsumer<Object>) callback).accept(watched(connection)));
    return null;
  }

  private Object watched(Object connection) {
    return connection instanceof Connection jdbc ? connections.watch(jdbc) : connection;
  }

  private @Nullable Object callTransaction(Method method, Object @Nullable [] arguments)
      throws Throwable {
    String name = method.getName();
    if (name.equals("commit") || name.equals("begin")) {
      throw new IllegalStateException(
          "This entity manager's transaction begins and commits with its scope. For a transaction of its own, use scope.inChild(...).");
    }
    if (name.equals("rollback")) {
      gate.end(() -> entities.getTransaction().rollback());
      return null;
    }
    return Views.forward(entities.getTransaction(), method, arguments);
  }
}
