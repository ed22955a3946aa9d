package dev.tenon.servlet.internal.tasks;

import dev.tenon.Scope;
import dev.tenon.Teardown;
import java.util.ArrayList;
import java.util.List;

/** Collects the background tasks of one scope. */
public final class BackgroundTaskList {
  /** One task. */
  public interface Work {
    void run(Scope scope) throws Exception;
  }

  private final List<Work> tasks = new ArrayList<>();
  private boolean taken;
  private boolean succeeded;
  private volatile boolean closed;

  /** Learns the outcome from the scope, which user code may have failed whatever the status. */
  public BackgroundTaskList observing(Teardown teardown) {
    teardown.onClose(
        failure -> {
          succeeded = failure == null;
          closed = true;
        });
    return this;
  }

  public synchronized void add(Work task) {
    if (taken) {
      throw new IllegalStateException(
          "The request is over, so this task would never run. Add it before the response ends.");
    }
    tasks.add(task);
  }

  boolean isClosed() {
    return closed;
  }

  /** What is to run, now that the scope is closed. */
  synchronized List<Work> take() {
    taken = true;
    return succeeded ? tasks : List.of();
  }
}
