package dev.tenon.servlet;

import static java.util.Objects.requireNonNull;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.internal.support.OwnContainer;
import dev.tenon.servlet.internal.request.DeploymentContext;
import dev.tenon.servlet.internal.request.FilterSettings;
import dev.tenon.servlet.internal.tasks.BackgroundTaskList;
import dev.tenon.servlet.internal.tasks.TaskListFactory;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * Makes {@link HttpServletRequest}, {@link HttpServletResponse} and {@link BackgroundTasks}
 * injectable as scoped services and {@link ServletContext} as a singleton, and holds the settings
 * of {@link ScopeFilter}. The settings of several modules add up, and {@code build()} refuses two
 * values for the same one. Once a module is installed, its setters throw {@link
 * IllegalStateException}.
 */
public final class ServletModule implements ContainerModule {
  private final Map<String, Object> settings = new LinkedHashMap<>();
  private boolean installed;

  /** Creates a module with the default settings. */
  public ServletModule() {}

  /**
   * Sets the statuses that count as a failed request; by default 400 and above. Returns this
   * module.
   */
  public ServletModule failedStatus(IntPredicate isFailure) {
    return set("failedStatus", requireNonNull(isFailure, "isFailure"));
  }

  /**
   * Runs background tasks on this executor, which stays the caller's to shut down, in place of four
   * threads of the filter's own. What it rejects runs on the request's thread. Returns this module.
   */
  public ServletModule taskExecutor(Executor taskExecutor) {
    return set("taskExecutor", requireNonNull(taskExecutor, "taskExecutor"));
  }

  /**
   * Sets how many requests may have background tasks waiting or running; by default 1,000. Past
   * that, a request's own thread runs its tasks after the response. Returns this module.
   *
   * @throws IllegalArgumentException if it is negative
   */
  public ServletModule taskCapacity(int requests) {
    if (requests < 0) {
      throw new IllegalArgumentException("The task capacity cannot be negative: " + requests);
    }
    return set("taskCapacity", requests);
  }

  /**
   * Sets how long shutdown waits for background tasks; by default 30 seconds. Those left over are
   * logged, and the filter's own threads are interrupted. Returns this module.
   *
   * @throws IllegalArgumentException if it is negative
   */
  public ServletModule drainTimeout(Duration timeout) {
    if (requireNonNull(timeout, "timeout").isNegative()) {
      throw new IllegalArgumentException("The drain timeout cannot be negative: " + timeout);
    }
    return set("drainTimeout", timeout);
  }

  /**
   * Sets who is told how many background tasks had not ended when shutdown stopped waiting, say to
   * choose the exit status. It runs on the stopping thread, only if there are any, and counts each
   * task once. It also hears of each task whose scope closes after the container. The loss is
   * logged in any case. Returns this module.
   */
  public ServletModule onAbandonedTasks(IntConsumer listener) {
    return set("onAbandonedTasks", requireNonNull(listener, "listener"));
  }

  private static BackgroundTasks tasksOf(
      DeploymentContext deployment, Scope scope, Teardown teardown) {
    BackgroundTaskList list = deployment.openTasks(scope, teardown);
    return task -> list.add(requireNonNull(task, "task")::run);
  }

  private ServletModule set(String setter, Object value) {
    if (installed) {
      throw new IllegalStateException(
          "This module is installed already, so this call would have no effect. Make it before install.");
    }
    settings.put(setter, value);
    return this;
  }

  /** Records the settings, and registers the four services unless an earlier module has. */
  @Override
  public void configure(ContainerBuilder builder) {
    installed = true;
    settings.forEach((setter, value) -> FilterSettings.put(builder, setter, value));
    if (builder.isRegistered(Key.of(DeploymentContext.class))) {
      return;
    }
    builder
        .addScopeInput(HttpServletRequest.class)
        .addScopeInput(HttpServletResponse.class)
        .addScopeInput(TaskListFactory.class)
        .addSingleton(
            DeploymentContext.class,
            Factory.of(
                OwnContainer.class,
                Teardown.class,
                (own, shutdown) -> new DeploymentContext(own.container(), shutdown)));
    // A server installs this module last, which must not undo the application's own choice.
    if (!builder.isRegistered(Key.of(BackgroundTasks.class))) {
      builder.addScoped(
          BackgroundTasks.class,
          Factory.of(DeploymentContext.class, Scope.class, Teardown.class, ServletModule::tasksOf));
    }
    if (!builder.isRegistered(Key.of(ServletContext.class))) {
      builder.addSingleton(
          ServletContext.class, Factory.of(DeploymentContext.class, DeploymentContext::context));
    }
  }
}
