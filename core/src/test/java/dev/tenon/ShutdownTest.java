package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tenon.Internals.Tier;
import jakarta.inject.Provider;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Failed attempts at singletons, and the container's close. */
class ShutdownTest {
  private final List<String> log = new CopyOnWriteArrayList<>();

  private final AtomicReference<Container> app = new AtomicReference<>();

  private static Key<AutoCloseable> key(String name) {
    return Key.named(AutoCloseable.class, name);
  }

  private Factory<AutoCloseable> logging(String name) {
    return Factory.of(() -> () -> log.add(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"checked", "error", "null", "stage", "listener"})
  void aFailedAttemptIsTornDownAtOnceAndForgotten(String how) {
    var held = new AtomicReference<WeakReference<Object>>();
    Factory<CompletableFuture<String>> factory =
        Factory.of(
            Teardown.class,
            key("part"),
            (teardown, part) -> {
              held.set(new WeakReference<>(part));
              teardown.onComplete(failure -> log.add("saw " + failure.getClass().getSimpleName()));
              teardown.onClose(failure -> log.add("hook"));
              return switch (how) {
                case "checked" -> throw new IOException();
                case "error" -> throw new StackOverflowError();
                case "stage" -> CompletableFuture.failedFuture(new IOException());
                default -> CompletableFuture.completedFuture(how.equals("null") ? null : "made");
              };
            });
    Container container =
        Container.builder()
            .allowTransientsInSingletons()
            .addTransient(key("part"), logging("part"))
            .addSingleton(String.class, Factory.async(factory))
            .onCreation(
                service ->
                    failure -> {
                      if (failure == null && service.lifetime() == Lifetime.SINGLETON) {
                        throw new IOException();
                      }
                    })
            .build();
    assertThat(catchThrowable(() -> container.get(String.class))).isNotNull();
    String seen =
        how.equals("error")
            ? "StackOverflowError"
            : how.equals("null") ? "ResolutionException" : "IOException";
    assertThat(log).containsExactly("saw " + seen, "hook", "part");
    Sources.assertCollected(held.get());
    container.close();
    assertThat(log).hasSize(3);
  }

  record Repository(@jakarta.inject.Named("old") AutoCloseable pool) {}

  record Report(@jakarta.inject.Named("new") AutoCloseable cache) {}

  record Flusher(Provider<Repository> repository, Provider<Optional<Report>> report) {}

  @ParameterizedTest
  @EnumSource(Tier.class)
  void whatIsStillOpenStaysUsableUntilItsTurn(Tier tier) {
    app.set(
        tier.builder()
            .addSingleton(key("old"), logging("old"))
            .addSingleton(key("new"), logging("new"))
            .addSingleton(key("unmade"), logging("unmade"))
            .addSingleton(Object.class)
            .addScoped(Repository.class)
            .addTransient(Report.class)
            .addSingleton(Flusher.class)
            .addSingleton(key("middle"), Factory.of(Flusher.class, flusher -> () -> flush(flusher)))
            .build());
    Container container = app.get();
    for (int i = 0; i < 30; i++) {
      List.of("old", "middle", "new").forEach(name -> container.get(key(name)));
      container.inScope(
          scope ->
              List.of(
                  scope.get(Repository.class), scope.get(Report.class), scope.get(Object.class)));
    }
    container.close();
    assertThat(log).containsExactly("new", "flushed", "unmade", "old");
    assertThatThrownBy(() -> container.get(Object.class))
        .hasMessageContaining("container is closed");
  }

  private void flush(Flusher flusher) throws Exception {
    Container container = app.get();
    var elsewhere = Threads.blocked(() -> container.inScope(scope -> flusher.repository().get()));
    assertThat(elsewhere.get().pool()).isSameAs(container.get(key("old")));
    assertThat(List.of(container.get(Object.class), container.get(key("unmade")))).hasSize(2);
    assertThatThrownBy(flusher.report()::get)
        .hasMessageContainingAll("closed as far as @Named(\"new\")", "which Report needs");
    assertThatThrownBy(() -> container.get(key("new"))).hasMessageContaining("container is closed");
    assertThatThrownBy(() -> container.get(key("middle"))).hasMessageContaining("as far as");
    container.close();
    log.add("flushed");
  }

  @Test
  void aSecondCloseWaitsForTheFirst() throws Exception {
    var proceed = new CountDownLatch(1);
    Container container =
        Container.builder()
            .addSingleton(key("older"), logging("older"))
            .addSingleton(key("slow"), Factory.of(key("older"), older -> proceed::await))
            .eager(key("slow"))
            .build();
    var closes = new CopyOnWriteArrayList<FutureTask<Boolean>>();
    for (int i = 0; i < 2; i++) {
      closes.add(
          Threads.blocked(
              () -> {
                Thread.currentThread().interrupt();
                container.close();
                return log.contains("older") && Thread.interrupted();
              }));
    }
    assertThat(closes).noneMatch(Future::isDone);
    proceed.countDown();
    assertThat(List.of(closes.get(0).get(), closes.get(1).get())).containsOnly(true);
  }

  @Test
  void shutdownThrowsTheFirstFailureOfClosingWithTheRestSuppressed() {
    ContainerBuilder builder = Container.builder();
    for (String name : List.of("a", "b")) {
      builder
          .addSingleton(
              key(name),
              Factory.of(
                  () ->
                      () -> {
                        throw new IllegalStateException(name);
                      }))
          .eager(key(name));
    }
    Throwable thrown = catchThrowable(builder.build()::close);
    assertThat(thrown).hasMessage("b");
    assertThat(thrown.getSuppressed()).extracting(Throwable::getMessage).containsExactly("a");
  }

  @Test
  void aFailingEagerSingletonTearsDownThoseBeforeIt() {
    var log = new ArrayList<String>();
    ContainerBuilder builder =
        Container.builder()
            .addSingleton(
                AutoCloseable.class,
                Factory.of(
                    () -> {
                      log.add("made");
                      return () -> log.add("closed");
                    }))
            .eager(AutoCloseable.class);
    builder.build();
    assertThat(log).containsExactly("made");
    builder
        .addSingleton(
            String.class,
            Factory.of(
                () -> {
                  throw new IllegalStateException("no");
                }))
        .eager(String.class);
    assertThatThrownBy(builder::build).hasMessage("no");
    assertThat(log).containsExactly("made", "made", "closed");
  }
}
