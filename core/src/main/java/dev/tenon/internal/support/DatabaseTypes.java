package dev.tenon.internal.support;

import java.util.Set;

/** Recognizes the types of JDBC and JPA. It goes by name, since the core depends on neither. */
public final class DatabaseTypes {
  private static final Set<String> POOLS =
      Set.of(
          "javax.sql.DataSource",
          "jakarta.persistence.EntityManagerFactory",
          "javax.persistence.EntityManagerFactory");

  private static final Set<String> CONNECTIONS =
      Set.of(
          "java.sql.Connection",
          "jakarta.persistence.EntityManager",
          "javax.persistence.EntityManager");

  private DatabaseTypes() {}

  /** Whether it is a {@code DataSource} or an {@code EntityManagerFactory}. */
  public static boolean isPool(Class<?> type) {
    return isSubtype(type, POOLS);
  }

  /** Whether it is a {@code Connection} or an {@code EntityManager}. */
  public static boolean isConnection(Class<?> type) {
    return isSubtype(type, CONNECTIONS);
  }

  private static boolean isSubtype(Class<?> type, Set<String> names) {
    for (Class<?> implemented : type.getInterfaces()) {
      if (isSubtype(implemented, names)) {
        return true;
      }
    }
    return names.contains(type.getName())
        || (type.getSuperclass() != null && isSubtype(type.getSuperclass(), names));
  }
}
