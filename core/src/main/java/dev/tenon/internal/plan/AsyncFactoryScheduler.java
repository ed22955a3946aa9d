package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.ResolutionException;
import dev.tenon.internal.plan.AsyncCreateOp.Started;
import dev.tenon.internal.runtime.AsyncResult;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.SingletonAttempt;
import dev.tenon.internal.runtime.SingletonBinding;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Schedules the asynchronous calls of one resolution. Each starts once those that it needs have
 * delivered.
 */
final class AsyncFactoryScheduler {
  /** One call to make. */
  private static final class Job {
    final AsyncDependency need;
    final AsyncCreateOp creation;
    final @Nullable TeardownOwner scope;
    final Set<Job> before;
    boolean begun;

    /** Null if another thread created the service first. */
    @Nullable Started started;

    /** Whether this resolve made the call, and so must see to it. */
    boolean ours;

    Job(
        AsyncDependency need,
        AsyncCreateOp creation,
        @Nullable TeardownOwner scope,
        Set<Job> before) {
      this.need = need;
      this.creation = creation;
      this.scope = scope;
      this.before = before;
    }

    boolean hasDelivered() {
      return begun
          && (started == null || (started.result().isDone() && started.result().failure() == null));
    }
  }

  private record Visit(AsyncDependency need, @Nullable TeardownOwner scope) {}

  /** Each after those that it needs. */
  private final List<Job> jobs = new ArrayList<>();

  private final Map<Visit, Set<Job>> seen = new HashMap<>();

  AsyncFactoryScheduler(List<AsyncDependency> needs, @Nullable TeardownOwner scope) {
    gather(needs, scope, /* inSingleton= */ false);
  }

  /** Returns the nearest jobs that these services wait for. */
  private Set<Job> gather(
      List<AsyncDependency> needs, @Nullable TeardownOwner scope, boolean inSingleton) {
    Set<Job> nearest = new LinkedHashSet<>();
    for (AsyncDependency need : needs) {
      if (need.holder != null) {
        nearest.addAll(need.holder.peek() != null ? Set.of() : once(need, null));
      } else if (need.slot != null) {
        DefaultScope own = (DefaultScope) requireNonNull(scope);
        DefaultScope home = need.service.isInherited() ? own.outermost() : own;
        nearest.addAll(need.slot.peek(home) != null ? Set.of() : once(need, home));
      } else {
        // A singleton's transients belong to its attempt, so they start when it is created.
        nearest.addAll(
            inSingleton ? gather(need.needs, null, /* inSingleton= */ true) : add(need, scope));
      }
    }
    return nearest;
  }

  private Set<Job> once(AsyncDependency need, @Nullable TeardownOwner scope) {
    Visit instance = new Visit(need, scope);
    Set<Job> known = seen.get(instance);
    if (known == null) {
      known = add(need, scope);
      seen.put(instance, known);
    }
    return known;
  }

  private Set<Job> add(AsyncDependency need, @Nullable TeardownOwner scope) {
    Set<Job> before = gather(need.needs, scope, need.holder != null);
    if (need.creation == null) {
      return before;
    }
    Job job = new Job(need, need.creation, scope, before);
    jobs.add(job);
    return Set.of(job);
  }

  /** Returns when all have delivered, and throws as soon as one fails. */
  void startAndAwait() {
    while (jobs.size() > 1) {
      List<AsyncResult> running = new ArrayList<>();
      for (Job job : jobs) {
        if (!job.begun && job.before.stream().allMatch(Job::hasDelivered)) {
          begin(job);
        }
        Started started = job.started;
        if (started != null && started.result().failure() != null) {
          raise(job, started);
          return;
        }
        if (started != null && !job.hasDelivered()) {
          running.add(started.result());
        }
      }
      if (!running.isEmpty()) {
        await(running);
      } else if (jobs.stream().allMatch(job -> job.begun)) {
        return;
      }
    }
  }

  private static void await(List<AsyncResult> running) {
    try {
      AsyncResult.awaitAny(running);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ResolutionException("Interrupted while waiting for asynchronous factories.", e);
    }
  }

  // The service's own claim is held for the call alone, so that it is created once.
  private static void begin(Job job) {
    job.begun = true;
    AsyncDependency need = job.need;
    if (need.holder != null) {
      need.holder.ifAbsent(() -> joinOrCall(job));
    } else if (need.slot != null) {
      need.slot.ifAbsent((DefaultScope) requireNonNull(job.scope), () -> joinOrCall(job));
    } else {
      call(job);
    }
  }

  private static void joinOrCall(Job job) {
    job.started = job.creation.peek(job.scope);
    if (job.started == null) {
      call(job);
    }
  }

  private static void call(Job job) {
    SingletonBinding holder = job.need.holder;
    TeardownOwner scope = holder == null ? job.scope : holder.newAttempt();
    try {
      job.started = job.creation.start(scope);
    } catch (Throwable failure) {
      discardAttempt(job, scope, failure);
      throw failure;
    }
    job.ours = true;
    job.creation.park(job.scope, job.started);
  }

  /** Throws the job's failure. If another thread took the call over, the plan tries again. */
  private static void raise(Job job, Started started) {
    if (job.creation.take(job.scope, started) != null) {
      try {
        job.creation.finish(started);
      } catch (Throwable failure) {
        discardAttempt(job, started.owner(), failure);
        throw failure;
      }
    }
  }

  /** Gives up the calls that nobody took, newest first. */
  void abandon(@Nullable Throwable failure) {
    for (int i = jobs.size() - 1; i >= 0; i--) {
      Job job = jobs.get(i);
      Started started = job.ours ? job.creation.take(job.scope, job.started) : null;
      if (started != null) {
        Throwable cause =
            failure != null
                ? failure
                : new ResolutionException(
                    "Another thread created what needed " + job.need.service + ".");
        job.creation.abandon(started, cause);
        discardAttempt(job, started.owner(), cause);
      }
    }
  }

  private static void discardAttempt(Job job, @Nullable TeardownOwner scope, Throwable failure) {
    if (job.need.holder != null) {
      ((SingletonAttempt) requireNonNull(scope)).discard(failure);
    }
  }
}
