package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Internals.Tier;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Factories that hand on what something else owns, and those that would open too many connections.
 */
class BorrowedResultTest {
  interface Pool extends DataSource, AutoCloseable {
    @Override
    void close();
  }

  private final AtomicInteger closes = new AtomicInteger();
  private final AutoCloseable client = closes::incrementAndGet;
  private final Pool pool =
      (Pool)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {Pool.class},
              (proxy, method, arguments) -> {
                assertThat(method.getName()).isEqualTo("close");
                return closes.incrementAndGet();
              });

  private int closesAfterUse(ContainerBuilder builder, Key<?> key) {
    closes.set(0);
    try (Container container = builder.addScopeInput(String.class).build()) {
      for (int i = 0; i < Sources.HOT; i++) {
        container.inScope(scope -> scope.set(String.class, "tenant").get(key));
      }
    }
    return closes.get();
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aPoolThatVariesWithTheScopeIsNotClosed(Tier tier) {
    Key<DataSource> key = Key.of(DataSource.class);
    Key<Optional<Pool>> optional = new Key<>() {};
    Factory<DataSource> pick = Factory.of(String.class, tenant -> pool);

    assertThat(closesAfterUse(tier.builder().addScoped(key, pick), key)).isZero();
    assertThat(closesAfterUse(tier.builder().addTransient(key, pick), key)).isZero();
    Factory<DataSource> lazy = Factory.of(new Key<Provider<String>>() {}, tenant -> pool);
    assertThat(closesAfterUse(tier.builder().addTransient(key, lazy), key)).isZero();
    assertThat(
            closesAfterUse(
                tier.builder().addScoped(optional, Factory.of(() -> Optional.of(pool))), optional))
        .isZero();
    assertThat(closesAfterUse(tier.builder().addSingleton(key, Factory.of(() -> pool)), key))
        .isOne();
  }

  final class Clients {
    @Provides
    @Borrowed
    AutoCloseable client() {
      return client;
    }

    @Provides
    @Scoped
    Object passedOn(AutoCloseable borrowed) {
      return borrowed;
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aResultThatIsMarkedIsClosedByNoOne(Tier tier) {
    Key<AutoCloseable> key = Key.of(AutoCloseable.class);
    Factory<AutoCloseable> owned = Factory.of(() -> client);
    Factory<AutoCloseable> later =
        Factory.async(Factory.borrowed(Factory.of(() -> CompletableFuture.completedStage(client))));

    assertThat(closesAfterUse(tier.builder().addScoped(key, owned), key)).isEqualTo(Sources.HOT);
    assertThat(closesAfterUse(tier.builder().addScoped(key, Factory.borrowed(owned)), key))
        .isZero();
    assertThat(closesAfterUse(tier.builder().addSingleton(key, Factory.borrowed(owned)), key))
        .isZero();
    assertThat(closesAfterUse(tier.builder().addScoped(key, later), key)).isZero();
    assertThat(closesAfterUse(tier.builder().install(new Clients()), Key.of(Object.class)))
        .isZero();
    assertThat(tier.builder().install(new Clients()).build().get(key)).isSameAs(client);
    assertThat(closes).hasValue(0);
  }

  @Test
  void theHooksOfABorrowingFactoryStillRun() {
    Factory<DataSource> creates =
        Factory.of(
            Teardown.class,
            teardown -> {
              teardown.onClose(failure -> pool.close());
              return pool;
            });
    assertThat(
            closesAfterUse(
                Container.builder().addScoped(DataSource.class, creates), Key.of(DataSource.class)))
        .isEqualTo(Sources.HOT);
  }

  static final class Unmarked {
    @Provides
    Connection open() {
      return null;
    }

    @Provides
    @Named("same")
    Connection passOn(Connection connection) {
      return connection;
    }
  }

  @Test
  void anUnmarkedMethodThatOpensAConnectionIsRefused() {
    assertThatThrownBy(Container.builder().install(new Unmarked())::build)
        .isInstanceOf(WiringException.class)
        .hasMessageContainingAll("1 problem", "open()", "its own transaction", "@Scoped");
  }
}
