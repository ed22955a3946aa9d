package dev.tenon.servlet.internal.tasks;

import dev.tenon.ActivationListener;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.internal.support.BookkeepingAction;
import java.util.ArrayList;
import java.util.List;

/**
 * Collects the background tasks of one scope. A task belongs to the work that it was added with:
 * once that has committed, the task runs whatever becomes of the scope afterwards.
 */
public final class BackgroundTaskList {
  /** One task. */
  public interface Work {
    void run(Scope scope) throws Exception;
  }

  /** A task, with the thread-local state of the scope that added it. */
  public record Pending(Work work, ActivationListener.Hook context) {}

  private final ActivationListener.Hook context;
  private final Teardown teardown;
  private final List<Pending> tasks = new ArrayList<>();
  private boolean committed;
  private boolean taken;
  private volatile boolean closed;

  private BackgroundTaskList(ActivationListener.Hook context, Teardown teardown) {
    this.context = context;
    this.teardown = teardown;
  }

  static BackgroundTaskList open(ActivationListener.Hook context, Teardown teardown) {
    BackgroundTaskList list = new BackgroundTaskList(context, teardown);
    teardown.afterCommit((BookkeepingAction) list::markCommitted);
    teardown.onClose(failure -> list.closed = true);
    return list;
  }

  private synchronized void markCommitted() {
    committed = true;
  }

  public synchronized void add(Work task) {
    if (taken) {
      throw new IllegalStateException(
          "The request is over, or the scope closed, so this task would never run. Add it before then.");
    }
    Pending pending = new Pending(task, context);
    if (committed) {
      // As from a stream, whose work has a commit of its own.
      teardown.afterCommit((BookkeepingAction) () -> keep(pending));
    } else {
      keep(pending);
    }
  }

  private synchronized void keep(Pending task) {
    tasks.add(task);
  }

  boolean isClosed() {
    return closed;
  }

  /** What is to run, now that the scope is closed. */
  synchronized List<Pending> take() {
    taken = true;
    return committed ? tasks : List.of();
  }
}
