package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ServiceGraph;
import dev.tenon.Teardown;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one created service needs at teardown; as a step, it closes that service. Guarded by its
 * scope's lock. Steps are taken out before they run, which is why none runs twice.
 */
public final class TeardownEntry extends TeardownStep implements Teardown {
  private static final int SCAN_LIMIT = 16;

  private final DefaultScope scope;
  private @Nullable TeardownStep completeHooks;
  private @Nullable TeardownStep closeSteps;
  private @Nullable Object resource;

  /** The entry listed before this one; this one itself until its creation has ended. */
  @Nullable TeardownEntry older = this;

  TeardownEntry(DefaultScope scope, ServiceGraph.Service service) {
    super(service, null);
    this.scope = scope;
  }

  @Override
  public void onComplete(Hook hook) {
    scope.addHook(this, requireNonNull(hook, "hook"), true);
  }

  @Override
  public void onClose(Hook hook) {
    scope.addHook(this, requireNonNull(hook, "hook"), false);
  }

  void add(Hook hook, boolean completion) {
    if (completion) {
      completeHooks = new HookStep(hook, service, completeHooks);
    } else {
      closeSteps = new HookStep(hook, service, closeSteps);
    }
  }

  void markFailed(Throwable cause) {
    for (TeardownStep chain : Arrays.asList(completeHooks, closeSteps)) {
      for (TeardownStep step = chain; step instanceof HookStep hook; step = step.next) {
        hook.markFailed(cause);
      }
    }
  }

  /** Whether the creation has ended. Until then, closing the scope leaves this entry alone. */
  boolean isListed() {
    return older != this;
  }

  /** Closes {@code made} after the hooks. */
  void own(Object instance) {
    resource = instance;
    if (closeSteps == null) {
      closeSteps = this;
    } else {
      closeSteps.last().next = this;
    }
  }

  /** Whether this entry or an older one closes {@code made}; null if they are too many to scan. */
  @Nullable Boolean owns(Object instance) {
    TeardownEntry entry = this;
    for (int scanned = 0; entry != null && scanned < SCAN_LIMIT; scanned++) {
      if (entry.resource == instance) {
        return true;
      }
      entry = entry.older;
    }
    return entry == null ? false : null;
  }

  /** Offers the resource to the container, and gives it up if another singleton was first. */
  void share(ContainerResources shared) {
    if (resource != null && !shared.add(resource)) {
      resource = null;
    }
  }

  /** What this entry and the older ones close. */
  Set<Object> resources() {
    Set<Object> resources = Collections.newSetFromMap(new IdentityHashMap<>());
    for (TeardownEntry entry = this; entry != null; entry = entry.older) {
      resources.add(entry.resource);
    }
    return resources;
  }

  @Override
  void run(@Nullable Throwable outcome) throws Exception {
    if (resource != null) {
      ResourceCloser.release(resource, service);
    }
  }

  @Nullable TeardownStep takeCompleteHooks(@Nullable TeardownEntry end) {
    return take(end, true);
  }

  @Nullable TeardownStep takeCloseSteps(@Nullable TeardownEntry end) {
    return take(end, false);
  }

  /**
   * Removes one phase's steps from this entry and the older ones before {@code end}, as one chain.
   */
  private @Nullable TeardownStep take(@Nullable TeardownEntry end, boolean completion) {
    TeardownStep first = null;
    TeardownStep tail = null;
    for (TeardownEntry entry = this; entry != null && entry != end; entry = entry.older) {
      TeardownStep steps = completion ? entry.completeHooks : entry.closeSteps;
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
