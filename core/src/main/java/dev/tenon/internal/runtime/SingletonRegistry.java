package dev.tenon.internal.runtime;

import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a container's singletons own, and shuts them down. The monitor guards the two lists,
 * and no user code runs under it.
 */
final class SingletonRegistry {
  private record Owner(ServiceGraph.Service service, SingletonAttempt attempt) {}

  private final AbstractContainer container;
  private final Map<ServiceGraph.Service, SingletonBinding> holders = new HashMap<>();

  // Newest first. An owner moves from the first list to the second when it has completed.
  private final Deque<Owner> open = new ArrayDeque<>();
  private final Deque<Owner> completed = new ArrayDeque<>();

  /** Each service that is closed or needs one that is, with the closed one. */
  private final Map<ServiceGraph.Service, ServiceGraph.Service> retired = new ConcurrentHashMap<>();

  private final CountDownLatch done = new CountDownLatch(1);
  private @Nullable Thread closer;
  private volatile boolean closed;

  SingletonRegistry(AbstractContainer container) {
    this.container = container;
  }

  /** Adds a holder while the container is being constructed. */
  void add(SingletonBinding holder) {
    holders.put(holder.service, holder);
  }

  /** Takes over what a finished singleton owns. False if shutdown has ended. */
  synchronized boolean adopt(ServiceGraph.Service service, SingletonAttempt attempt) {
    if (!closed && (attempt.entries() != null || attempt.stranded != null)) {
      attempt.transferResources();
      open.push(new Owner(service, attempt));
    }
    return !closed;
  }

  boolean isUsable(ServiceGraph.@Nullable Service service) {
    return !closed && (service == null || !retired.containsKey(service));
  }

  ResolutionException refusal(ServiceGraph.@Nullable Service service) {
    ServiceGraph.Service cause = closed || service == null ? null : retired.get(service);
    if (cause == null) {
      return AbstractContainer.closed();
    }
    return new ResolutionException(
        "The container is closed as far as "
            + cause
            + (cause == service ? "" : ", which " + service + " needs")
            + ". Singletons close newest first, but executors before the rest: to keep it open for longer, inject it directly into the one that uses it.");
  }

  /**
   * Completes and closes every singleton, or waits for the thread that is doing so. What teardown
   * throws is thrown, or suppressed in {@code cause} if the container failed.
   */
  void close(@Nullable Throwable cause) {
    Thread first;
    synchronized (this) {
      first = closer;
      if (first == null && !closed) {
        closer = Thread.currentThread();
      } else if (first == null || first == Thread.currentThread()) {
        return;
      }
    }
    if (first != null) {
      awaitCloser();
      return;
    }
    try {
      TeardownRunner.report(tearDown(cause), cause);
    } finally {
      synchronized (this) {
        closed = true;
        closer = null;
      }
      for (SingletonBinding holder : holders.values()) {
        holder.retire();
      }
      done.countDown();
    }
  }

  private void awaitCloser() {
    boolean interrupted = Thread.interrupted();
    try {
      LatchBlocker.await(done);
    } catch (InterruptedException e) {
      // The closer may be stopping the very executor that runs this thread.
      interrupted = true;
    }
    TeardownRunner.restoreInterrupt(interrupted);
  }

  // A step may create a singleton, so each turn looks for new ones first.
  private @Nullable Throwable tearDown(@Nullable Throwable cause) {
    Map<ServiceGraph.Service, List<ServiceGraph.Service>> dependents = null;
    Set<ServiceGraph.Service> executorUsers = null;
    Throwable outcome = cause;
    Throwable thrown = null;
    container.postponed.resume();
    while (true) {
      for (List<Owner> batch = takeOpen(); !batch.isEmpty(); batch = takeOpen()) {
        executorUsers = null;
        for (Owner owner : batch) {
          Throwable fromHooks = owner.attempt.completeAtShutdown(outcome, cause);
          if (fromHooks != null) {
            thrown = dependents == null ? fromHooks : TeardownRunner.first(thrown, fromHooks);
            outcome = TeardownRunner.original(fromHooks);
          }
        }
      }
      Owner next;
      synchronized (this) {
        if (!open.isEmpty()) {
          continue;
        }
        if (completed.isEmpty()) {
          closed = true;
          return thrown;
        }
        if (executorUsers == null) {
          executorUsers = executorUsers();
        }
        next = takeNext(executorUsers);
      }
      if (dependents == null) {
        dependents = dependents(edge -> !edge.isDeferred());
      }
      retire(next.service, dependents);
      thrown = next.attempt.closeAtShutdown(outcome, thrown);
    }
  }

  /**
   * Returns the singletons that own an executor, and all that can reach one and so may still submit
   * to it.
   */
  private Set<ServiceGraph.Service> executorUsers() {
    Set<ServiceGraph.Service> users = new HashSet<>();
    Deque<ServiceGraph.Service> pending = new ArrayDeque<>();
    for (Owner owner : completed) {
      if (owner.attempt.ownsExecutor()) {
        pending.add(owner.service);
      }
    }
    Map<ServiceGraph.Service, List<ServiceGraph.Service>> dependents =
        pending.isEmpty() ? Map.of() : dependents(edge -> true);
    while (!pending.isEmpty()) {
      ServiceGraph.Service service = pending.pop();
      if (users.add(service)) {
        pending.addAll(dependents.getOrDefault(service, List.of()));
      }
    }
    return users;
  }

  // A running task can use any singleton, also one that it created after its executor.
  private Owner takeNext(Set<ServiceGraph.Service> executorUsers) {
    for (Iterator<Owner> owners = completed.iterator();
        !executorUsers.isEmpty() && owners.hasNext(); ) {
      Owner owner = owners.next();
      if (executorUsers.contains(owner.service)) {
        owners.remove();
        return owner;
      }
    }
    executorUsers.clear();
    return completed.remove();
  }

  private synchronized List<Owner> takeOpen() {
    List<Owner> batch = new ArrayList<>(open);
    while (!open.isEmpty()) {
      completed.push(open.removeLast());
    }
    return batch;
  }

  private Map<ServiceGraph.Service, List<ServiceGraph.Service>> dependents(
      Predicate<ServiceGraph.Dependency> counts) {
    Map<ServiceGraph.Service, List<ServiceGraph.Service>> dependents = new HashMap<>();
    for (ServiceGraph.Service service : container.graph().services()) {
      for (ServiceGraph.Dependency edge : service.dependencies()) {
        if (counts.test(edge)) {
          dependents.computeIfAbsent(edge.target(), target -> new ArrayList<>()).add(service);
        }
      }
    }
    return dependents;
  }

  private void retire(
      ServiceGraph.Service closing,
      Map<ServiceGraph.Service, List<ServiceGraph.Service>> dependents) {
    Deque<ServiceGraph.Service> pending = new ArrayDeque<>(List.of(closing));
    while (!pending.isEmpty()) {
      ServiceGraph.Service service = pending.pop();
      if (retired.putIfAbsent(service, closing) == null) {
        pending.addAll(dependents.getOrDefault(service, List.of()));
        SingletonBinding holder = holders.get(service);
        if (holder != null) {
          holder.retire();
        }
      }
    }
  }
}
