package dev.tenon.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Factory;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class TasksAfterShutdownTest {
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final ServletModule module =
      new ServletModule().onAbandonedTasks(count -> events.add("lost " + count));

  private Object addTask(Scope scope) {
    scope.get(BackgroundTasks.class).add(own -> events.add(Thread.currentThread().getName()));
    return scope;
  }

  @Test
  void aScopeThatClosesAfterItsContainerStartsNoThreadAndReportsItsTask() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Container container = Container.builder().install(module).build();
    try (Scope scope = container.openScope()) {
      addTask(scope);
      scope.complete();
      container.close();
    }
    assertThat(events).containsExactly("lost 1");
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("tenon-task") && !before.contains(thread));
  }

  @Test
  void aTaskThatAShutdownHookAddsAfterTheDrainRunsOnTheClosingThread() {
    try (Container container =
        Container.builder()
            .install(module)
            .addSingleton(
                String.class,
                Factory.of(
                    Container.class,
                    Teardown.class,
                    (own, shutdown) -> {
                      shutdown.onComplete(failure -> own.inScope(this::addTask));
                      return "older than the queue";
                    }))
            .build()) {
      container.get(String.class);
      container.inScope(this::addTask);
    }
    assertThat(events).containsExactly("tenon-task-0", Thread.currentThread().getName());
  }

  @Test
  void aContainerThatOutlivesItsFilterStillHasTaskThreads() {
    try (Container container = Container.builder().install(module).build()) {
      new ScopeFilter(container).destroy();
      container.inScope(this::addTask);
    }
    assertThat(events).containsExactly("tenon-task-0");
  }
}
