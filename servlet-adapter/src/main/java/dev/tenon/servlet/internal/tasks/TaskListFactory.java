package dev.tenon.servlet.internal.tasks;

import dev.tenon.ActivationListener;
import dev.tenon.Teardown;

/** The scope input through which whoever opened a scope learns of its tasks. */
public interface TaskListFactory {
  /** Creates the list of the scope, or of one of its children, when a service first needs it. */
  BackgroundTaskList open(ActivationListener.Hook context, Teardown teardown);
}
