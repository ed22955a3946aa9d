package dev.tenon.servlet;

import static java.util.Objects.requireNonNull;

import dev.tenon.Teardown;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The background tasks that one scope has collected. */
final class RequestTasks implements BackgroundTasks {
  private @Nullable List<Task> tasks;
  private boolean taken;
  private volatile boolean succeeded;

  /**
   * Learns the outcome from the scope itself, which user code may have failed whatever the status.
   */
  BackgroundTasks watching(Teardown teardown) {
    teardown.onClose(failure -> succeeded = failure == null);
    return this;
  }

  @Override
  public synchronized void add(Task task) {
    requireNonNull(task, "task");
    if (taken) {
      throw new IllegalStateException(
          "The request is over, so this task would never run. Add it before the response ends.");
    }
    if (tasks == null) {
      tasks = new ArrayList<>();
    }
    tasks.add(task);
  }

  /** What is to run, now that the scope is closed. */
  synchronized List<Task> take() {
    taken = true;
    return succeeded && tasks != null ? tasks : List.of();
  }
}
