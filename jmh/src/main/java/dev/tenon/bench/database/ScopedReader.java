package dev.tenon.bench.database;

import dev.tenon.Container;
import dev.tenon.persistence.JdbcModule;
import java.sql.Connection;
import javax.sql.DataSource;

/** Reads on a scope's connection. */
public final class ScopedReader extends Reader {
  @Override
  Transactions transactionsOn(DataSource pool) {
    Container container =
        Container.builder().addInstance(DataSource.class, pool).install(new JdbcModule()).build();
    return query -> container.inScope(scope -> query.run(scope.get(Connection.class)));
  }
}
