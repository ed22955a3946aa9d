package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FactoryTest extends StoreFixture {
  @Test
  void factoriesTakeUpToFiveDependenciesInOrder() {
    Container container =
        Container.builder()
            .addInstance(Integer.class, 1)
            .addInstance(Long.class, 2L)
            .addInstance(Character.class, '3')
            .addInstance(Boolean.class, true)
            .addInstance(Double.class, 5.0)
            .addTransient(
                String.class,
                Factory.of(
                    Integer.class,
                    Long.class,
                    Character.class,
                    Boolean.class,
                    Double.class,
                    (a, b, c, d, e) -> "" + a + b + c + d + e))
            .addTransient(
                Key.named(String.class, "mixed"),
                Factory.of(Key.of(Long.class), Integer.class, (a, b) -> "" + a + b))
            .build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThat(container.get(String.class)).isEqualTo("123true5.0");
    }
    assertThat(container.get(Key.named(String.class, "mixed"))).isEqualTo("21");
  }

  @Test
  void exceptionsComeOutAsTheContractSaysAndAreNotCached() {
    var next = new AtomicReference<Exception>();
    Factory<String> factory =
        Factory.of(
            () -> {
              if (next.get() != null) {
                throw next.get();
              }
              return "ok";
            });
    Factory<String> async =
        Factory.async(
            Factory.of(
                () ->
                    next.get() == null
                        ? CompletableFuture.completedFuture("ok")
                        : CompletableFuture.<String>failedFuture(next.get()).thenApply(s -> s)));
    for (var builder :
        List.of(
            Container.builder().addSingleton(String.class, factory),
            Container.builder().addScoped(String.class, factory),
            Container.builder().addTransient(String.class, async))) {
      Scope scope = builder.build().openScope();
      for (int i = 0; i < Sources.HOT; i++) {
        next.set(new IllegalStateException());
        assertThatThrownBy(() -> scope.get(String.class)).isSameAs(next.get());
        next.set(new IOException());
        assertThatThrownBy(() -> scope.get(String.class))
            .isInstanceOf(ResolutionException.class)
            .hasMessageContaining("String")
            .cause()
            .isSameAs(next.get());
      }
      next.set(null);
      assertThat(scope.get(String.class)).isEqualTo("ok");
    }
  }

  @Test
  void aNullResultNamesItsFactory() {
    Container container =
        Container.builder().addTransient(Store.class, Factory.of(() -> null)).build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThatThrownBy(() -> container.get(Store.class))
          .hasMessageContainingAll("factory of Store", "FactoryTest.java", "returned null");
    }
  }

  @ParameterizedTest
  @EnumSource(Internals.Tier.class)
  void aListOfDependenciesMayHoldTheTeardown(Internals.Tier tier) {
    AtomicInteger commits = new AtomicInteger();
    Factory<String> factory =
        Factory.ofAll(
            List.of(Key.of(Scope.class), Key.of(Teardown.class)),
            values -> {
              ((Teardown) values.get(1)).afterCommit(commits::incrementAndGet);
              return "";
            });
    Container container = tier.builder().addScoped(String.class, factory).build();
    for (int i = 0; i < 40; i++) {
      container.inScope(scope -> scope.get(String.class));
    }
    assertThat(commits).hasValue(40);
  }
}
