package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class TasksOutsideRequestsTest {
  private final List<String> events = new CopyOnWriteArrayList<>();

  record Work(BackgroundTasks tasks, Teardown teardown) {}

  private void job(ContainerBuilder builder, boolean succeeds) {
    try (Container container = builder.install(new ServletModule()).addScoped(Work.class).build();
        Scope scope = container.openScope()) {
      Work work = scope.get(Work.class);
      work.teardown().onComplete(failure -> events.add("completed"));
      work.tasks().add(own -> events.add("task"));
      if (succeeds) {
        scope.complete();
      } else {
        scope.fail(new Exception());
      }
    }
  }

  @Test
  void aJobsTasksRunAfterItCommits() {
    job(Container.builder(), true);
    assertThat(events).containsExactly("completed", "task");
  }

  @Test
  void ofTheChildrenThatAParentClosesOnlyACompletedOneRunsItsTasks() {
    try (Container container = Container.builder().install(new ServletModule()).build()) {
      container.inScope(
          parent -> {
            parent.openChild().get(BackgroundTasks.class).add(own -> events.add("abandoned"));
            Scope completed = parent.openChild();
            completed.get(BackgroundTasks.class).add(own -> events.add("completed"));
            completed.complete();
            return null;
          });
    }
    assertThat(events).containsExactly("completed");
  }

  @Test
  void aFailureAfterTheCommitDropsTheTasksWithAWarning() {
    Logger log = Logger.getLogger("dev.tenon.servlet");
    log.setFilter(entry -> !events.add(entry.getMessage()));
    try (Container container = Container.builder().install(new ServletModule()).build();
        Scope scope = container.openScope()) {
      scope.get(BackgroundTasks.class).add(own -> events.add("task"));
      scope.complete();
      scope.fail(new IOException("The client left."));
    } finally {
      log.setFilter(null);
    }
    assertThat(events).singleElement().asString().contains("tasks are dropped", "The client left.");
  }

  @Test
  void aFailedJobsTasksDoNotRun() {
    job(Container.builder(), false);
    assertThat(events).containsExactly("completed");
  }

  @Test
  void tasksDoNotRunInAContainerThatTheUserRegistered() {
    Container other = Container.builder().build();
    other.close();
    job(Container.builder().addInstance(Container.class, other), true);
    assertThat(events).contains("task");
  }
}
