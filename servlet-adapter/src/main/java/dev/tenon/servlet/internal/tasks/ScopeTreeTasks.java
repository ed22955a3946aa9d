package dev.tenon.servlet.internal.tasks;

import dev.tenon.ActivationListener;
import dev.tenon.Teardown;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Holds the task lists of a scope and of its children, each of which has its own outcome. */
public final class ScopeTreeTasks implements TaskListFactory {
  private final List<BackgroundTaskList> lists = new ArrayList<>(1);

  @Override
  public synchronized BackgroundTaskList open(ActivationListener.Hook context, Teardown teardown) {
    BackgroundTaskList list = BackgroundTaskList.open(context, teardown);
    lists.add(list);
    return list;
  }

  /** What is to run for the scopes that have closed since the last call. */
  public synchronized List<BackgroundTaskList.Pending> takeClosed() {
    List<BackgroundTaskList.Pending> tasks = new ArrayList<>();
    for (Iterator<BackgroundTaskList> each = lists.iterator(); each.hasNext(); ) {
      BackgroundTaskList list = each.next();
      if (list.isClosed()) {
        tasks.addAll(list.take());
        each.remove();
      }
    }
    return tasks;
  }
}
