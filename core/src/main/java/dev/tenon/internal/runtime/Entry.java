package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import dev.tenon.Teardown;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one created service needs at teardown; as a step, it closes that service. Guarded by its
 * scope's lock. Steps are taken out before they run, which is why none runs twice.
 */
public final class Entry extends Step implements Teardown {
  private final Ledger ledger;
  private @Nullable Step completeHooks;
  private @Nullable Step closeSteps;
  @Nullable AutoCloseable resource;
  @Nullable Entry older;

  /** The resources of this entry and all older ones, once they are too many to scan. */
  @Nullable Set<Object> index;

  /** Whether the creation has ended. Until then, closing the scope leaves this entry alone. */
  boolean listed;

  Entry(Ledger ledger, ServiceGraph.Service service) {
    super(service, null);
    this.ledger = ledger;
  }

  @Override
  public void onComplete(Hook hook) {
    requireNonNull(hook, "hook");
    ledger.lock();
    completeHooks = new OfHook(hook, service, completeHooks);
    ledger.hookAdded(this);
  }

  @Override
  public void onClose(Hook hook) {
    requireNonNull(hook, "hook");
    ledger.lock();
    closeSteps = new OfHook(hook, service, closeSteps);
    ledger.hookAdded(this);
  }

  /** The creation failed, so its half-done work is not committed even if the scope's is. */
  void spoil(Throwable cause) {
    ledger.lock();
    for (Step chain : Arrays.asList(completeHooks, closeSteps)) {
      for (Step step = chain; step instanceof OfHook hook; step = step.next) {
        hook.spoil(cause);
      }
    }
  }

  /** Closes {@code made} after the hooks. */
  void own(AutoCloseable made) {
    resource = made;
    if (closeSteps == null) {
      closeSteps = this;
    } else {
      closeSteps.last().next = this;
    }
  }

  @Override
  void run(@Nullable Throwable outcome) throws Exception {
    requireNonNull(resource).close();
  }

  @Nullable Step takeCompleteHooks(@Nullable Entry end) {
    return take(end, true);
  }

  @Nullable Step takeCloseSteps(@Nullable Entry end) {
    return take(end, false);
  }

  /**
   * Removes one phase's steps from this entry and the older ones before {@code end}, as one chain.
   */
  private @Nullable Step take(@Nullable Entry end, boolean completion) {
    Step first = null;
    Step tail = null;
    for (Entry entry = this; entry != null && entry != end; entry = entry.older) {
      Step steps = completion ? entry.completeHooks : entry.closeSteps;
      if (steps != null) {
        if (completion) {
          entry.completeHooks = null;
        } else {
          entry.closeSteps = null;
        }
        if (tail == null) {
          first = steps;
        } else {
          tail.last().next = steps;
        }
        tail = steps;
      }
    }
    return first;
  }
}
