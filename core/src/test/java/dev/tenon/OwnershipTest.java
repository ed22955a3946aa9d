package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Who closes what, and who hears of a failure, where scopes nest or end at an awkward time. */
class OwnershipTest extends HooksFixture {
  @Test
  void twoSingletonsWithOneResourceCloseItOnceAndNoScopeDoes() {
    AutoCloseable one = resource("pool");
    Container container =
        Container.builder()
            .addSingleton(key("a"), Factory.of(() -> one))
            .addSingleton(key("b"), Factory.of(() -> one))
            .addScoped(key("c"), Factory.of(() -> one))
            .build();
    container.inScope(
        scope -> List.of(scope.get(key("a")), scope.get(key("b")), scope.get(key("c"))));
    assertThat(log).isEmpty();
    container.close();
    assertThat(log).containsExactly("pool closed");
  }

  @Test
  void aSecondCloseReturnsWhenTheFirstHasFinished() throws Exception {
    var release = new CompletableFuture<String>();
    Container container =
        Container.builder()
            .addSingleton(key("slow"), Factory.of(() -> () -> log.add(release.join())))
            .eager(key("slow"))
            .build();
    Callable<List<String>> close =
        () -> {
          container.close();
          return List.copyOf(log);
        };
    var first = Threads.blocked(close);
    var second = Threads.blocked(close);
    release.complete("flushed");
    assertThat(List.of(first.get(), second.get())).containsOnly(List.of("flushed"));
  }

  @Test
  void claimsThatEndOutOfOrderLeaveTheOthersHeld() throws Exception {
    List<CompletableFuture<String>> gates =
        List.of(new CompletableFuture<>(), new CompletableFuture<>(), new CompletableFuture<>());
    ContainerBuilder builder = Container.builder();
    for (int i = 0; i < 3; i++) {
      int index = i;
      builder.addScoped(
          Key.named(String.class, "" + i),
          Factory.of(
              () -> {
                log.add("making " + index);
                return gates.get(index).join();
              }));
    }
    Scope scope = builder.build().openScope();
    var makers =
        List.of("0", "1", "2").stream()
            .map(name -> Threads.blocked(() -> scope.get(Key.named(String.class, name))))
            .toList();
    for (int done : List.of(1, 2)) {
      gates.get(done).complete("done");
      makers.get(done).get();
    }
    var waiter = Threads.blocked(() -> scope.get(Key.named(String.class, "0")));
    gates.get(0).complete("first");
    assertThat(waiter.get()).isEqualTo("first");
    assertThat(log).containsExactly("making 0", "making 1", "making 2");
  }

  record Seed(Hooks hooks, @Assisted int size) {}

  interface Seeds {
    Seed make(int size);
  }

  record Plant(Seeds seeds, @Assisted int size) {}

  interface Plants {
    Plant make(int size);
  }

  record Garden(Plants plants) {}

  @Test
  void aSingletonCannotKeepAScopeThroughTwoFactories() {
    assertThatThrownBy(
            Container.builder()
                    .addSingleton(Garden.class)
                    .addAssisted(Plants.class)
                    .addAssisted(Seeds.class)
                    .addScoped(Hooks.class)
                ::build)
        .hasMessageContaining("Singleton Garden depends on transient Plants");
  }
}
