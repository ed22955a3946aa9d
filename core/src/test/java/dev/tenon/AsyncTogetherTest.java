package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Internals.Tier;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The test completes each stage by hand, so what has started shows in {@link #started}. */
class AsyncTogetherTest {
  private final BlockingQueue<String> started = new LinkedBlockingQueue<>();
  private final Map<String, CompletableFuture<AutoCloseable>> stages = new ConcurrentHashMap<>();
  private final List<String> log = new CopyOnWriteArrayList<>();

  private static Key<AutoCloseable> key(String name) {
    return Key.named(AutoCloseable.class, name);
  }

  private CompletableFuture<AutoCloseable> start(String name, Teardown teardown) {
    teardown.onComplete(failure -> log.add(name + (failure == null ? " commit" : " rollback")));
    var stage = new CompletableFuture<AutoCloseable>();
    stages.put(name, stage);
    started.add(name);
    return stage;
  }

  private void deliver(String name) {
    stages.get(name).complete(() -> log.add(name + " closed"));
  }

  /** The root needs a, b and, through a plain service, c. Only c needs another: d. */
  private Container app(Tier tier, Lifetime lifetime) {
    ContainerBuilder builder = tier.builder().startAsyncTogether();
    for (String name : List.of("a", "b", "d")) {
      builder.addScoped(key(name), Factory.async(Factory.of(Teardown.class, t -> start(name, t))));
    }
    return builder
        .addScoped(
            key("c"), Factory.async(Factory.of(key("d"), Teardown.class, (d, t) -> start("c", t))))
        .addScoped(Integer.class, Factory.of(key("c"), c -> 1))
        .addScoped(String.class, Factory.of(key("a"), key("b"), Integer.class, (a, b, c) -> "root"))
        .addScoped(Long.class, Factory.of(key("b"), key("a"), (b, a) -> 2L))
        .onRegistration(registration -> registration.setLifetime(lifetime))
        .build();
  }

  private void expectStarts(String... names) throws InterruptedException {
    for (String name : names) {
      assertThat(started.take()).isEqualTo(name);
    }
  }

  @ParameterizedTest
  @EnumSource(Lifetime.class)
  void allStartBeforeAnyIsWaitedForAndADependentStartsAsSoonAsItCan(Lifetime lifetime)
      throws Exception {
    for (Tier tier : Tier.values()) {
      try (Container container = app(tier, lifetime)) {
        var root = Threads.blocked(() -> container.inScope(scope -> scope.get(String.class)));
        expectStarts("a", "b", "d");
        deliver("d");
        expectStarts("c");
        List.of("c", "b", "a").forEach(this::deliver);
        assertThat(root.get()).isEqualTo("root");
      }
      assertThat(started).isEmpty();
      assertThat(String.join(",", log))
          .isEqualTo("c commit,b commit,a commit,d commit,c closed,b closed,a closed,d closed");
      log.clear();
    }
  }

  @ParameterizedTest
  @EnumSource(Lifetime.class)
  void ifOneFailsWhatTheOthersDeliverIsTornDownEvenLater(Lifetime lifetime) throws Exception {
    Container container = app(Tier.COMPILED, lifetime);
    var root = Threads.blocked(() -> container.inScope(scope -> scope.get(String.class)));
    expectStarts("a", "b", "d");
    deliver("b");
    stages.get("d").completeExceptionally(new IOException("down"));
    assertThatThrownBy(root::get)
        .cause()
        .isInstanceOf(ResolutionException.class)
        .hasRootCauseMessage("down");
    assertThat(log).containsExactlyInAnyOrder("a rollback", "b rollback", "d rollback", "b closed");
    deliver("a");
    container.close();
    assertThat(log).endsWith("a closed").hasSize(5);
    assertThat(started).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"SINGLETON", "SCOPED"})
  void threadsThatNeedThemInOppositeOrdersShareOneCallOfEach(Lifetime lifetime) throws Exception {
    Scope scope = app(Tier.INTERPRETED, lifetime).openScope();
    var first = Threads.blocked(() -> scope.get(Long.class));
    expectStarts("b", "a");
    var second = Threads.blocked(() -> scope.get(String.class));
    expectStarts("d");
    var third = Threads.blocked(() -> scope.get(key("a")));
    List.of("a", "b", "d").forEach(this::deliver);
    expectStarts("c");
    deliver("c");
    assertThat(List.<Object>of(first.get(), second.get(), third.get()))
        .containsExactly(2L, "root", scope.get(key("a")));
    assertThat(started).isEmpty();
  }

  @Test
  void anInterruptAbandonsThemAll() {
    Container container = app(Tier.INTERPRETED, Lifetime.SCOPED);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> container.inScope(scope -> scope.get(Long.class)))
        .hasCauseInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();
    List.of("a", "b").forEach(this::deliver);
    assertThat(log).containsExactlyInAnyOrder("a rollback", "b rollback", "a closed", "b closed");
  }

  record Pair(@Fresh AutoCloseable one, @Fresh AutoCloseable other) {}

  record Owner(AutoCloseable one, AutoCloseable other) {}

  @Test
  void freshInstancesAndASingletonsTransientsStartTogetherToo() throws Exception {
    Factory<AutoCloseable> numbered =
        Factory.async(Factory.of(Teardown.class, t -> start("n" + stages.size(), t)));
    ContainerBuilder builder =
        Container.builder().startAsyncTogether().allowTransientsInSingletons();
    Scope scope =
        builder.addScoped(AutoCloseable.class, numbered).add(Pair.class).build().openScope();
    var pair = Threads.blocked(() -> scope.get(Pair.class));
    expectStarts("n0", "n1");
    Container container =
        builder.addTransient(AutoCloseable.class, numbered).addSingleton(Owner.class).build();
    var owner = Threads.blocked(() -> container.get(Owner.class));
    expectStarts("n2", "n3");
    stages.keySet().forEach(this::deliver);
    assertThat(pair.get().one()).isNotSameAs(pair.get().other());
    assertThat(owner.get().one()).isSameAs(stages.get("n2").get());
    container.close();
    assertThat(log).containsExactly("n3 commit", "n2 commit", "n3 closed", "n2 closed");
  }
}
