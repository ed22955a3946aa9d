package dev.tenon;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Internals.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The opener claims a chain of first dependencies at once, which no other thread may notice. */
class DependencyChainTest {
  private final ExecutorService pool = Executors.newCachedThreadPool();

  record Top(Middle middle, Sibling sibling) {}

  record Middle(String input, Bottom bottom) {}

  record Sibling() {}

  static final class Bottom {
    Bottom(Runnable action) {
      action.run();
    }
  }

  @AfterEach
  void stop() {
    pool.shutdownNow();
  }

  private static ContainerBuilder chain(Tier tier) {
    return tier.builder()
        .addScopeInput(String.class)
        .addScopeInput(Runnable.class)
        .addScoped(Top.class)
        .addScoped(Middle.class)
        .addScoped(Bottom.class)
        .addScoped(Sibling.class);
  }

  private <T> T elsewhere(Callable<T> work) {
    try {
      return pool.submit(work).get(30, SECONDS);
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aServiceThatAFailedCreationNeverReachedIsFreeForAnotherThread(Tier tier) {
    Scope scope = chain(tier).build().openScope().set(Runnable.class, () -> {});
    assertThatThrownBy(() -> scope.get(Top.class)).hasMessageContaining("is not set");

    Bottom bottom = elsewhere(() -> scope.get(Bottom.class));

    assertThat(scope.set(String.class, "now").get(Top.class).middle().bottom()).isSameAs(bottom);
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aSlowFirstDependencyDoesNotHoldUpTheSecond(Tier tier) {
    Scope scope = chain(tier).build().openScope().set(String.class, "");
    var sibling = new AtomicReference<Sibling>();
    scope.set(Runnable.class, () -> sibling.set(elsewhere(() -> scope.get(Sibling.class))));

    assertThat(scope.get(Top.class).sibling()).isSameAs(sibling.get());
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aThreadThatWantsTheMiddleOfAChainGetsTheOpeners(Tier tier) throws Exception {
    Scope scope = chain(tier).build().openScope().set(String.class, "");
    var waiter = new AtomicReference<FutureTask<Middle>>();
    scope.set(Runnable.class, () -> waiter.set(Threads.blocked(() -> scope.get(Middle.class))));

    assertThat(scope.get(Top.class).middle()).isSameAs(waiter.get().get(30, SECONDS));
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void theOpenerUsesWhatAnotherThreadCreatedInTheMiddleOfItsChain(Tier tier) {
    Scope scope = chain(tier).build().openScope().set(String.class, "");
    scope.set(Runnable.class, () -> {});
    Middle middle = elsewhere(() -> scope.get(Middle.class));

    assertThat(scope.get(Top.class).middle()).isSameAs(middle);
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aSlowSingletonDoesNotHoldUpTheScopedServiceAfterIt(Tier tier) {
    record Pair(Bottom singleton, Sibling scoped) {}
    var scope = new AtomicReference<Scope>();
    var sibling = new AtomicReference<Sibling>();
    Runnable fetch = () -> sibling.set(elsewhere(() -> scope.get().get(Sibling.class)));
    scope.set(
        tier.builder()
            .addSingleton(Bottom.class, Factory.of(() -> new Bottom(fetch)))
            .addScoped(Sibling.class)
            .addScoped(Pair.class)
            .build()
            .openScope());

    assertThat(scope.get().get(Pair.class).scoped()).isSameAs(sibling.get());
  }

  /** With more services than one word of reservations holds. */
  @ParameterizedTest
  @EnumSource(Tier.class)
  void theOpenerAndAnotherThreadCreateEachServiceOnce(Tier tier) throws Exception {
    int size = 150;
    Random random = new Random(7);
    List<Key<Integer>> keys = new ArrayList<>();
    ContainerBuilder builder = tier.builder().addScopeInput(AtomicIntegerArray.class);
    Key<AtomicIntegerArray> counts = Key.of(AtomicIntegerArray.class);
    for (int i = 0; i < size; i++) {
      int id = i;
      keys.add(Key.named(Integer.class, "s" + id));
      builder.addScoped(
          keys.get(id),
          id == 0
              ? Factory.of(counts, created -> created.incrementAndGet(id))
              : Factory.of(
                  counts,
                  keys.get(Math.max(0, id - 1 - random.nextInt(4))),
                  keys.get(random.nextInt(id)),
                  (created, first, second) -> created.incrementAndGet(id)));
    }
    Container container = builder.build();

    for (int round = 0; round < 200; round++) {
      var created = new AtomicIntegerArray(size);
      Scope scope = container.openScope().set(AtomicIntegerArray.class, created);
      Key<Integer> others = keys.get(random.nextInt(size));
      var ready = new CountDownLatch(1);
      Future<Integer> other =
          pool.submit(
              () -> {
                ready.countDown();
                return scope.get(others);
              });
      ready.await();
      for (int id = size - 1; id >= 0; id--) {
        scope.get(keys.get(id));
      }

      assertThat(other.get(30, SECONDS)).isEqualTo(1);
      for (int id = 0; id < size; id++) {
        assertThat(created.get(id)).as("creations of s%d", id).isEqualTo(1);
      }
    }
  }
}
