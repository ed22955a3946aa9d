package example.tasks;

import dev.tenon.endpoints.Get;
import example.tasks.common.Sql;

/** Answers while the database does. */
record HealthController(Sql sql) {
  record Health(String status) {}

  @Get("/health")
  Health health() {
    return sql.query("select 'ok'", row -> new Health(row.getString(1))).get(0);
  }
}
