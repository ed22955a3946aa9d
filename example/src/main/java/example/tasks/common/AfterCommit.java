package example.tasks.common;

import dev.tenon.Teardown;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Runs actions once the scope's transaction has committed. Hooks run newest first, so {@link
 * Persistence} has this created before the connection.
 */
public final class AfterCommit {
  private final List<Runnable> actions = new CopyOnWriteArrayList<>();

  AfterCommit(Teardown teardown) {
    teardown.onComplete(
        failure -> {
          if (failure == null) {
            actions.forEach(Runnable::run);
          }
        });
  }

  /** Adds an action, which must not throw: the work is stored by then. */
  public void add(Runnable action) {
    actions.add(action);
  }
}
