package dev.tenon.servlet;

import dev.tenon.Scope;

/**
 * Work to do after the response, and only if the work that it was added with has committed. A
 * request's tasks run in the order added, each in a new scope that is completed, or failed if the
 * task throws. A failure is logged and stops no other task. A child scope's tasks run if that child
 * succeeded. Outside a request, tasks run once their scope has completed and closed. Tasks live in
 * memory: a crash loses them.
 */
public interface BackgroundTasks {
  /**
   * Adds a task. Safe on any thread. The request's scope is closed by the time it runs, so it
   * should capture values, and take services from its own scope.
   *
   * @throws IllegalStateException if the request is over
   */
  void add(Task task);

  /** One piece of background work. */
  @FunctionalInterface
  interface Task {
    /** Does the work. {@code scope} is current, and has no request or response. */
    void run(Scope scope) throws Exception;
  }
}
