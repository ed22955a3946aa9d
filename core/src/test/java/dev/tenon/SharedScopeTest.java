package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Internals.Tier;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A second thread gets a scope in a way that Tenon cannot see, while the first is in a factory. */
class SharedScopeTest {
  private final AtomicReference<Scope> smuggled = new AtomicReference<>();

  private Scope open(Container container) {
    smuggled.set(container.openScope());
    return smuggled.get();
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aFactoryMaySpinUntilAnotherThreadHasMadeAnotherService(Tier tier) {
    Container container =
        tier.builder()
            .addScoped(Object.class)
            .addScoped(
                AtomicReference.class,
                Factory.of(
                    () -> {
                      var seen = new AtomicReference<>();
                      new Thread(() -> seen.set(smuggled.get().get(Object.class))).start();
                      while (seen.get() == null) {
                        Thread.onSpinWait();
                      }
                      return seen;
                    }))
            .build();
    for (int i = 0; i < 30; i++) {
      Scope scope = open(container);
      assertThat(scope.get(AtomicReference.class).get()).isSameAs(scope.get(Object.class));
    }
  }

  @ParameterizedTest
  @CsvSource({"INTERPRETED,false", "INTERPRETED,true", "COMPILED,false", "COMPILED,true"})
  void aThreadThatWantsTheSameServiceWaitsAndTriesAgainIfItFails(Tier tier, boolean fails)
      throws Exception {
    var calls = new AtomicInteger();
    var waiter = new AtomicReference<FutureTask<Integer>>();
    Container container =
        tier.builder()
            .addScoped(
                Integer.class,
                Factory.of(
                    () -> {
                      int call = calls.incrementAndGet();
                      if (call == 1) {
                        waiter.set(Threads.blocked(() -> smuggled.get().get(Integer.class)));
                        if (fails) {
                          throw new IllegalStateException();
                        }
                      }
                      return call;
                    }))
            .build();
    Scope scope = open(container);
    if (fails) {
      assertThatThrownBy(() -> scope.get(Integer.class)).isInstanceOf(IllegalStateException.class);
    } else {
      assertThat(scope.get(Integer.class)).isEqualTo(1);
    }
    assertThat(waiter.get().get()).isEqualTo(fails ? 2 : 1).isEqualTo(scope.get(Integer.class));
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aFactoryThatLooksItselfUpIsRefusedAndMayGoOn(Tier tier) {
    Container container =
        tier.builder()
            .addScoped(
                String.class,
                Factory.of(
                    () -> {
                      assertThatThrownBy(() -> smuggled.get().get(String.class))
                          .hasMessageContaining("is needed while it is being created");
                      return "made";
                    }))
            .build();
    assertThat(open(container).get(String.class)).isEqualTo("made");
  }

  record Pair(String closer, Object after) {}

  @ParameterizedTest
  @EnumSource(Tier.class)
  void nothingIsMadeAfterAFactoryClosedTheScope(Tier tier) {
    var made = new AtomicBoolean();
    Container container =
        tier.builder()
            .addScoped(Pair.class)
            .addScoped(Object.class, Factory.of(() -> made.getAndSet(true)))
            .addScoped(
                String.class,
                Factory.of(
                    () -> {
                      smuggled.get().close();
                      return "";
                    }))
            .build();
    assertThatThrownBy(() -> open(container).get(Pair.class))
        .hasMessageContaining("scope is closed");
    assertThat(made).isFalse();
  }
}
