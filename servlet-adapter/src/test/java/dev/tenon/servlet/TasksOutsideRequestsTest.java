package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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
  void aFailureAfterTheCommitDropsOnlyTheTasksAddedSince() {
    try (Container container = Container.builder().install(new ServletModule()).build();
        Scope scope = container.openScope()) {
      BackgroundTasks tasks = scope.get(BackgroundTasks.class);
      for (String name : List.of("first", "second")) {
        tasks.add(own -> events.add(name));
        scope.complete();
      }
      tasks.add(own -> events.add("third"));
      scope.fail(new IOException("The client left."));
    }
    assertThat(events).containsExactly("first", "second");
  }

  @Test
  void aTaskThatShutdownAbandonedCommitsNothing() throws Exception {
    CompletableFuture<Void> begun = new CompletableFuture<>();
    CompletableFuture<Void> mayEnd = new CompletableFuture<>();
    CompletableFuture<Thread> worker = new CompletableFuture<>();
    ServletModule module =
        new ServletModule()
            .drainTimeout(Duration.ofMillis(1))
            .taskExecutor(
                task -> {
                  worker.complete(new Thread(task));
                  worker.join().start();
                });
    try (Container container = Container.builder().install(module).addScoped(Work.class).build();
        Scope scope = container.openScope()) {
      BackgroundTasks tasks = scope.get(BackgroundTasks.class);
      tasks.add(
          own -> {
            own.get(Work.class)
                .teardown()
                .onComplete(failure -> events.add(failure == null ? "commit" : "rollback"));
            begun.complete(null);
            mayEnd.join();
          });
      tasks.add(own -> events.add("next task"));
      scope.complete();
      scope.close();
      begun.join();
    }
    mayEnd.complete(null);
    worker.get().join();
    assertThat(events).containsExactly("rollback");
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
