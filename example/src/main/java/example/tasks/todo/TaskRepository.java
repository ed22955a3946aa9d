package example.tasks.todo;

import example.tasks.common.Page;
import example.tasks.common.Sql;
import example.tasks.users.User;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** The caller's rows of the {@code tasks} table. No query here can reach another user's. */
public record TaskRepository(User owner, Sql sql) {
  Task add(String title, boolean done) {
    return new Task(
        sql.insert(
            "insert into tasks (owner_id, title, done) values (?, ?, ?)", owner.id(), title, done),
        title,
        done);
  }

  Optional<Task> find(long id) {
    return sql
        .query(
            "select * from tasks where owner_id = ? and id = ?",
            TaskRepository::read,
            owner.id(),
            id)
        .stream()
        .findFirst();
  }

  List<Task> page(Page page) {
    return sql.query(
        "select * from tasks where owner_id = ? order by id limit ? offset ?",
        TaskRepository::read,
        owner.id(),
        page.size(),
        page.offset());
  }

  List<Task> after(long id, int count) {
    return sql.query(
        "select * from tasks where owner_id = ? and id > ? order by id limit ?",
        TaskRepository::read,
        owner.id(),
        id,
        count);
  }

  boolean replace(Task task) {
    return sql.update(
        "update tasks set title = ?, done = ? where owner_id = ? and id = ?",
        task.title(),
        task.done(),
        owner.id(),
        task.id());
  }

  boolean markDone(long id) {
    return sql.update("update tasks set done = true where owner_id = ? and id = ?", owner.id(), id);
  }

  boolean delete(long id) {
    return sql.update("delete from tasks where owner_id = ? and id = ?", owner.id(), id);
  }

  private static Task read(ResultSet row) throws SQLException {
    return new Task(row.getLong("id"), row.getString("title"), row.getBoolean("done"));
  }
}
