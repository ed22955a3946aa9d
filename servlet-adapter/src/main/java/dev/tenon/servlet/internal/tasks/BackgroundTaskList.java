package dev.tenon.servlet.internal.tasks;

import dev.tenon.ActivationListener;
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

  /** A task, with the thread-local state of the scope that added it. */
  public record Pending(Work work, ActivationListener.Hook context) {}

  private final ActivationListener.Hook context;
  private final List<Pending> tasks = new ArrayList<>();
  private boolean taken;
  private boolean succeeded;
  private volatile boolean closed;

  BackgroundTaskList(ActivationListener.Hook context) {
    this.context = context;
  }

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
          "The request is over, or the scope closed, so this task would never run. Add it before then.");
    }
    tasks.add(new Pending(task, context));
  }

  boolean isClosed() {
    return closed;
  }

  /** What is to run, now that the scope is closed. */
  synchronized List<Pending> take() {
    taken = true;
    return succeeded ? tasks : List.of();
  }
}
