package dev.tenon;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Records what the services of a random graph do, and throws at one chosen event. */
public final class World {
  /** An object of a random graph. Whoever is given it reads and changes {@link #lastUser}. */
  public abstract static class Thing {
    public String lastUser;

    public abstract String name();

    /** Each dependency, and then who had used that one last. */
    public abstract Object[] parts();
  }

  /** The settings of every graph. */
  public record Options(int size) {}

  final List<String> events = new ArrayList<>();
  final List<Teardown> teardowns = new ArrayList<>();

  /** The services that add an afterCommit action. */
  final Set<String> publishers = new HashSet<>();

  int failAt = -1;
  private final Executor otherThread;

  World(Executor otherThread) {
    this.otherThread = otherThread;
  }

  public void event(String what, Throwable seen) {
    events.add(
        what
            + " saw "
            + (seen == null
                ? null
                : seen instanceof TeardownException ? "abandoned" : seen.getMessage()));
    if (events.size() - 1 == failAt) {
      throw new IllegalStateException(what);
    }
  }

  /** What every constructor and factory that is not plain does. */
  public void create(String name, Teardown teardown) {
    if (teardown != null) {
      teardowns.add(teardown);
      teardown.onComplete(failure -> event("complete " + name, failure));
      teardown.onClose(failure -> event("hook " + name, failure));
      if (publishers.contains(name)) {
        teardown.afterCommit(() -> event("after commit " + name, null));
      }
    }
    event("make " + name, null);
  }

  /** Adds hooks to an earlier service, whatever has become of it and of its scope. */
  void addLateHooks(int age) {
    if (age < teardowns.size()) {
      Teardown teardown = teardowns.get(teardowns.size() - 1 - age);
      teardown.onComplete(failure -> event("late complete " + age, failure));
      teardown.onClose(failure -> event("late hook " + age, failure));
    }
  }

  /** Waits for another thread to get the value. */
  public <T> T elsewhere(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, otherThread).join();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
  }
}
