package dev.tenon.servlet;

import static java.util.Objects.requireNonNull;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Factory;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.internal.support.OwnContainer;
import dev.tenon.servlet.internal.request.DeploymentContext;
import dev.tenon.servlet.internal.request.FilterSettings;
import dev.tenon.servlet.internal.tasks.BackgroundTaskList;
import dev.tenon.servlet.internal.tasks.BackgroundTaskQueue;
import dev.tenon.servlet.internal.tasks.TaskListFactory;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@link HttpServletRequest}, {@link HttpServletResponse} and {@link BackgroundTasks}
 * injectable as scoped services and {@link ServletContext} as a singleton, and holds the settings
 * of {@link ScopeFilter}. The last one installed wins. Once it is installed, its setters throw
 * {@link IllegalStateException}.
 */
public final class ServletModule implements ContainerModule {
  private IntPredicate failedStatus = status -> status >= 400;
  private @Nullable Executor executor;
  private int capacity = 1_000;
  private Duration drainTimeout = Duration.ofSeconds(30);
  private IntConsumer onAbandoned = tasks -> {};

  private boolean installed;

  /** Creates a module with the default settings. */
  public ServletModule() {}

  /**
   * Sets the statuses that count as a failed request; by default 400 and above. Returns this
   * module.
   */
  public ServletModule failedStatus(IntPredicate isFailure) {
    checkNotInstalled();
    failedStatus = requireNonNull(isFailure, "isFailure");
    return this;
  }

  /**
   * Runs background tasks on this executor, which stays the caller's to shut down, in place of four
   * threads of the filter's own. What it rejects runs on the request's thread. Returns this module.
   */
  public ServletModule taskExecutor(Executor taskExecutor) {
    checkNotInstalled();
    executor = requireNonNull(taskExecutor, "taskExecutor");
    return this;
  }

  /**
   * Sets how many requests may have background tasks waiting or running; by default 1,000. Past
   * that, a request's own thread runs its tasks after the response. Returns this module.
   *
   * @throws IllegalArgumentException if it is negative
   */
  public ServletModule taskCapacity(int requests) {
    checkNotInstalled();
    if (requests < 0) {
      throw new IllegalArgumentException("The task capacity cannot be negative: " + requests);
    }
    capacity = requests;
    return this;
  }

  /**
   * Sets how long shutdown waits for background tasks; by default 30 seconds. Those left over are
   * logged, and the filter's own threads are interrupted. Returns this module.
   *
   * @throws IllegalArgumentException if it is negative
   */
  public ServletModule drainTimeout(Duration timeout) {
    checkNotInstalled();
    if (requireNonNull(timeout, "timeout").isNegative()) {
      throw new IllegalArgumentException("The drain timeout cannot be negative: " + timeout);
    }
    drainTimeout = timeout;
    return this;
  }

  /**
   * Sets who is told how many background tasks had not ended when shutdown stopped waiting, say to
   * choose the exit status. It runs on the stopping thread, only if there are any, and counts each
   * task once. The loss is logged in any case. Returns this module.
   */
  public ServletModule onAbandonedTasks(IntConsumer listener) {
    checkNotInstalled();
    onAbandoned = requireNonNull(listener, "listener");
    return this;
  }

  private static BackgroundTasks tasksOf(
      DeploymentContext deployment, Scope scope, Teardown teardown) {
    BackgroundTaskList list = deployment.openTasks(scope, teardown);
    return task -> list.add(requireNonNull(task, "task")::run);
  }

  private void checkNotInstalled() {
    if (installed) {
      throw new IllegalStateException(
          "This module is installed already, so this call would have no effect. Make it before install.");
    }
  }

  FilterSettings settings() {
    return new FilterSettings(
        failedStatus,
        new BackgroundTaskQueue.Limits(executor, capacity, drainTimeout, onAbandoned));
  }

  /** Registers the four services. */
  @Override
  public void configure(ContainerBuilder builder) {
    installed = true;
    FilterSettings settings = settings();
    builder
        .addScopeInput(HttpServletRequest.class)
        .addScopeInput(HttpServletResponse.class)
        .addScopeInput(TaskListFactory.class)
        .addScoped(
            BackgroundTasks.class,
            Factory.of(
                DeploymentContext.class, Scope.class, Teardown.class, ServletModule::tasksOf))
        .addSingleton(
            DeploymentContext.class,
            Factory.of(
                OwnContainer.class,
                Teardown.class,
                (own, shutdown) -> new DeploymentContext(settings, own.container(), shutdown)))
        .addSingleton(
            ServletContext.class, Factory.of(DeploymentContext.class, DeploymentContext::context));
  }
}
