package dev.tenon.servlet.internal.request;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.internal.support.ModuleSetting;
import dev.tenon.servlet.internal.tasks.BackgroundTaskQueue;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** The settings of a container's {@code ServletModule}s, each named for its setter. */
public record FilterSettings(IntPredicate failedStatus, BackgroundTaskQueue.Limits tasks) {
  /** Records a setting. Another value for the same one fails the build. */
  public static void put(ContainerBuilder builder, String setter, Object value) {
    ModuleSetting.put(
        builder,
        "ServletModule." + setter,
        value,
        "Two ServletModules set " + setter + " differently. Set it in one of them.");
  }

  static FilterSettings of(Container container) {
    return new FilterSettings(
        find(container, "failedStatus", IntPredicate.class).orElse(status -> status >= 400),
        new BackgroundTaskQueue.Limits(
            find(container, "taskExecutor", Executor.class).orElse(null),
            find(container, "taskCapacity", Integer.class).orElse(1_000),
            find(container, "drainTimeout", Duration.class).orElse(Duration.ofSeconds(30)),
            find(container, "onAbandonedTasks", IntConsumer.class).orElse(tasks -> {})));
  }

  private static <T> Optional<T> find(Container container, String setter, Class<T> type) {
    return ModuleSetting.find(container, "ServletModule." + setter, type);
  }
}
