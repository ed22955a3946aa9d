package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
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
