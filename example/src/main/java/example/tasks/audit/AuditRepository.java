package example.tasks.audit;

import example.tasks.common.Page;
import example.tasks.common.Sql;
import java.time.OffsetDateTime;
import java.util.List;

/** The {@code audit} table. */
public record AuditRepository(Sql sql) {
  record Entry(String username, String action, OffsetDateTime at) {}

  void add(Entry entry) {
    sql.update(
        "insert into audit (username, action, happened_at) values (?, ?, ?)",
        entry.username(),
        entry.action(),
        entry.at());
  }

  List<Entry> newest(Page page) {
    return sql.query(
        "select * from audit order by id desc limit ? offset ?",
        row ->
            new Entry(
                row.getString("username"),
                row.getString("action"),
                row.getObject("happened_at", OffsetDateTime.class)),
        page.size(),
        page.offset());
  }
}
