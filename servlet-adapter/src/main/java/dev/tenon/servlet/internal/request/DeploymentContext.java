package dev.tenon.servlet.internal.request;

import dev.tenon.Container;
import dev.tenon.ResolutionException;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.internal.support.ScopeDetails;
import dev.tenon.servlet.internal.tasks.BackgroundTaskList;
import dev.tenon.servlet.internal.tasks.BackgroundTaskQueue;
import dev.tenon.servlet.internal.tasks.ScopeTreeTasks;
import dev.tenon.servlet.internal.tasks.TaskListFactory;
import jakarta.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** Connects a container with its filter, as a singleton that both can reach. */
public final class DeploymentContext {
  final FilterSettings settings;
  final BackgroundTaskQueue tasks;
  volatile @Nullable ServletContext context;

  public DeploymentContext(Container container, Teardown shutdown) {
    this.settings = FilterSettings.of(container);
    this.tasks = new BackgroundTaskQueue(container, settings.tasks());
    // In the completion phase the container still resolves, and has closed nothing.
    shutdown.onComplete(failure -> tasks.close());
  }

  /**
   * Returns a scope's list of tasks. A request submits it after the response, and any other scope
   * when it closes.
   */
  public BackgroundTaskList openTasks(Scope scope, Teardown teardown) {
    ScopeDetails details = (ScopeDetails) scope;
    TaskListFactory owner = details.inputOrNull(TaskListFactory.class);
    if (owner == null) {
      ScopeTreeTasks own = new ScopeTreeTasks();
      teardown.onClose(failure -> tasks.submit(own.takeClosed()));
      owner = own;
    }
    return owner.open(details.activationHook(), teardown);
  }

  public ServletContext context() {
    ServletContext known = context;
    if (known == null) {
      throw new ResolutionException(
          "The ServletContext is unknown until the ScopeFilter is initialized. Resolve this service later, inject Provider<ServletContext>, or extend ContainerListener.");
    }
    return known;
  }
}
