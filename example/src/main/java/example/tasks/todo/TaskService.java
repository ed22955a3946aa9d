package example.tasks.todo;

import dev.tenon.Teardown;
import dev.tenon.endpoints.HttpException;
import example.tasks.audit.Audit;
import example.tasks.common.Page;
import example.tasks.users.User;
import java.util.List;
import java.util.stream.Stream;

/** What a user can do with their tasks. Another user's task looks like none. */
public record TaskService(
    TaskRepository tasks, Audit audit, User caller, TaskFeed feed, Teardown teardown) {
  private static final int EXPORT_BATCH = 500;

  Task create(String title, boolean done) {
    Task task = tasks.add(title, done);
    audit.record("created task " + task.id());
    teardown.afterCommit(() -> feed.created(caller, task));
    return task;
  }

  Task get(long id) {
    return tasks.find(id).orElseThrow(() -> notFound(id));
  }

  List<Task> list(Page page) {
    return tasks.page(page);
  }

  Task replace(Task task) {
    changed(tasks.replace(task), task.id(), "changed");
    return task;
  }

  void delete(long id) {
    changed(tasks.delete(id), id, "deleted");
  }

  /** All or none: an unknown ID fails the request, which rolls back the updates before it. */
  void finish(List<Long> ids) {
    ids.forEach(id -> changed(tasks.markDone(id), id, "finished"));
  }

  /**
   * Reads a batch at a time while the response is written. The later batches borrow a connection,
   * and keep it until the end.
   */
  Stream<Task> export() {
    return Stream.iterate(
            tasks.after(0, EXPORT_BATCH),
            batch -> !batch.isEmpty(),
            batch -> tasks.after(batch.get(batch.size() - 1).id(), EXPORT_BATCH))
        .flatMap(List::stream);
  }

  private void changed(boolean found, long id, String how) {
    if (!found) {
      throw notFound(id);
    }
    audit.record(how + " task " + id);
  }

  private static HttpException notFound(long id) {
    return new HttpException(404, "No task " + id);
  }
}
