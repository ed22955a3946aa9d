package dev.tenon.servlet.internal.tasks;

import dev.tenon.ActivationListener;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.ScopeDetails;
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
  private volatile boolean sawCommit;
  private volatile boolean closed;

  BackgroundTaskList(ActivationListener.Hook context) {
    this.context = context;
  }

  /** Learns the outcome from the scope, which user code may have failed whatever the status. */
  public BackgroundTaskList observing(Scope scope, Teardown teardown) {
    teardown.onComplete(failure -> sawCommit = failure == null);
    teardown.onClose(
        failure -> {
          boolean committed = sawCommit && !scope.completionFailed();
          // A child that its parent closes sees a failure, even after its own commit.
          succeeded = failure == null || (committed && ((ScopeDetails) scope).isChild());
          if (committed && !succeeded && hasTasks()) {
            Log.SERVLET.warn(
                "Background tasks are dropped, since their scope failed after its commit: "
                    + failure);
          }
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

  private synchronized boolean hasTasks() {
    return !tasks.isEmpty();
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
