package dev.tenon.persistence;

import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.ServiceGraph;
import dev.tenon.Teardown;
import dev.tenon.internal.support.GraphWalker;
import dev.tenon.internal.support.ModuleSetting;
import dev.tenon.persistence.internal.jdbc.PostgresDriver;
import dev.tenon.persistence.internal.jdbc.ScopeTransactions;
import dev.tenon.persistence.internal.jdbc.Transaction;
import dev.tenon.persistence.internal.jdbc.TransactionOptions;
import jakarta.persistence.EntityManager;
import java.sql.Connection;
import java.util.List;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Holds the settings that both modules have, and registers what they share. */
final class ModuleSettings {
  private static final Set<Integer> LEVELS =
      Set.of(
          Connection.TRANSACTION_READ_UNCOMMITTED,
          Connection.TRANSACTION_READ_COMMITTED,
          Connection.TRANSACTION_REPEATABLE_READ,
          Connection.TRANSACTION_SERIALIZABLE);

  private final ScopeTransactions.Api api;
  private Key<?> qualifier = Key.of(Object.class);
  private TransactionOptions options = new TransactionOptions(null, /* readOnly= */ false);
  private boolean installed;

  ModuleSettings(ScopeTransactions.Api api) {
    this.api = api;
  }

  void qualify(Key<?> key) {
    checkNotInstalled();
    qualifier = key;
  }

  void setIsolation(int level) {
    checkNotInstalled();
    if (!LEVELS.contains(level)) {
      throw new IllegalArgumentException(
          level + " is no isolation level. Pass one such as Connection.TRANSACTION_SERIALIZABLE.");
    }
    options = new TransactionOptions(level, options.readOnly());
  }

  void setReadOnly() {
    checkNotInstalled();
    options = new TransactionOptions(options.isolation(), /* readOnly= */ true);
  }

  private void checkNotInstalled() {
    if (installed) {
      throw new IllegalStateException(
          "This module is installed already, so this call would have no effect. Make it before install.");
    }
  }

  @SuppressWarnings("unchecked") // It is given that very type.
  <T> Key<T> keyOf(Class<T> type) {
    return (Key<T>) qualifier.withType(type);
  }

  /** Returns false if a module for the same database has registered its service already. */
  boolean install(ContainerBuilder builder) {
    installed = true;
    if (!ModuleSetting.put(
        builder,
        nameOf(api),
        options,
        "Two "
            + (api == ScopeTransactions.Api.JDBC ? "JdbcModules" : "JpaModules")
            + " for "
            + keyOf(DataSource.class)
            + " have different options. Give both the same, remove one, or give one a qualifier.")) {
      return false;
    }
    if (!builder.isRegistered(Key.of(ScopeTransactions.class))) {
      PostgresDriver postgres = new PostgresDriver();
      builder.addScoped(
          ScopeTransactions.class,
          Factory.of(
              Scope.class,
              Teardown.class,
              (scope, teardown) -> ScopeTransactions.open(scope, teardown, postgres)));
    }
    if (ModuleSetting.differs(builder, nameOf(api.other()), options)) {
      builder.onGraph(
          graph -> jpaTakesThePool(graph) ? List.of(TransactionOptions.CONFLICT) : List.of());
    }
    return true;
  }

  private String nameOf(ScopeTransactions.Api of) {
    return of + " " + keyOf(DataSource.class);
  }

  // A factory that gets its pool in another way is found out when a scope uses both modules.
  private boolean jpaTakesThePool(ServiceGraph graph) {
    return GraphWalker.reachable(graph.find(keyOf(EntityManager.class)).stream().toList())
        .containsAll(graph.find(keyOf(DataSource.class)).stream().toList());
  }

  Transaction join(ScopeTransactions transactions, @Nullable DataSource pool) {
    return transactions.join(qualifier, api, pool, options);
  }
}
