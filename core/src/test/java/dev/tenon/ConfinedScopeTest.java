package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tenon.Internals.Tier;
import jakarta.inject.Provider;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConfinedScopeTest {
  static final class Cart {}

  record Shop(Provider<Cart> carts, Teardown teardown) {}

  private static ContainerBuilder services(Tier tier) {
    return tier.builder()
        .confineScopes()
        .addScopeInput(String.class)
        .addScoped(Cart.class)
        .addScoped(Shop.class);
  }

  private static <T> T elsewhere(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> new Thread(task, "other").start()).join();
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void anotherThreadIsRefusedWithBothNamesAndTheFix(Tier tier) {
    Scope scope = services(tier).build().openScope();
    Shop shop = scope.get(Shop.class);
    List<ThrowingCallable> uses =
        List.of(
            () -> scope.get(Shop.class),
            () -> scope.get(Cart.class),
            () -> scope.set(String.class, "a"),
            scope::complete,
            () -> scope.fail(new Exception()),
            scope::close,
            scope::openChild,
            scope::share,
            scope::activate,
            shop.carts()::get,
            () -> shop.teardown().onClose(failure -> {}));
    for (ThrowingCallable use : uses) {
      assertThat(elsewhere(() -> catchThrowable(use)))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContainingAll(Thread.currentThread().getName(), "\"other\"", "scope.share()");
    }
    assertThat(scope.get(Shop.class)).isSameAs(shop);
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aSharedScopeKeepsWhatItHad(Tier tier) {
    Scope scope = services(tier).build().openScope();
    Cart cart = scope.get(Cart.class);
    scope.share();
    assertThat(elsewhere(() -> scope.get(Shop.class).carts().get())).isSameAs(cart);
  }

  @Test
  void wrapShares() {
    Scope scope = services(Tier.COMPILED).build().openScope();
    var task = new FutureTask<>(scope.wrap(() -> scope.get(Cart.class)));
    new Thread(task).start();
    assertThat(task).succeedsWithin(Duration.ofSeconds(30)).isSameAs(scope.get(Cart.class));
  }

  @Test
  void sharingAChildSharesItsFamily() {
    Scope parent = services(Tier.COMPILED).build().openScope();
    Scope sibling = parent.openChild();
    parent.openChild().share();
    Scope later = parent.openChild();
    assertThat(
            elsewhere(
                () ->
                    Stream.of(parent, sibling, later)
                        .map(scope -> scope.get(Cart.class))
                        .distinct()
                        .count()))
        .isEqualTo(3);
  }

  static final class Remote {
    @Provides
    @Scoped
    CompletionStage<Integer> price(Provider<Cart> carts) {
      return CompletableFuture.supplyAsync(
          () -> System.identityHashCode(carts.get()), task -> new Thread(task).start());
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void anAsynchronousFactoryMayUseTheScope(Tier tier) {
    for (ContainerBuilder builder : List.of(services(tier), services(tier).startAsyncTogether())) {
      Scope scope = builder.install(new Remote()).build().openScope();
      assertThat(scope.get(Integer.class))
          .isEqualTo(System.identityHashCode(scope.get(Cart.class)));
    }
  }

  @Test
  void aCopyOfTheBuilderConfinesToo() {
    Scope scope = services(Tier.COMPILED).build().toBuilder().build().openScope();
    assertThat(elsewhere(() -> catchThrowable(scope::close)))
        .isInstanceOf(IllegalStateException.class);
  }
}
