package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Internals.Tier;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;

/** Each object gets its lifecycle methods once, whoever creates it or passes it on. */
class LifecycleMethodsTest {
  private final List<String> log = new CopyOnWriteArrayList<>();

  interface Service {}

  static final class Pool implements Service, AutoCloseable {
    final List<String> log;

    Pool(List<String> log) {
      this.log = log;
    }

    @PostConstruct
    private void start() {
      log.add("start");
    }

    @PreDestroy
    void stop() {
      log.add("stop");
    }

    @Override
    public void close() {
      log.add("close");
    }
  }

  record Timer(List<String> log) {
    @PreDestroy
    void stop() {
      log.add("timer");
    }
  }

  private ContainerBuilder builder(Tier tier) {
    return tier.builder().addInstance(new Key<List<String>>() {}, log);
  }

  private void assertEachScopeLogs(Container container, Key<?> key, String... expected) {
    for (int i = 0; i < 40; i++) {
      log.clear();
      container.inScope(scope -> scope.get(key));
      assertThat(log).containsExactly(expected);
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aFactorysResultGetsThemWhateverTypeItIsDeclaredAs(Tier tier) {
    Key<Optional<Service>> optional = new Key<>() {};
    Key<Service> async = Key.named(Service.class, "async");
    ContainerBuilder builder =
        builder(tier)
            .addScoped(Pool.class, Factory.of(() -> new Pool(log)))
            .addTransient(Service.class, Factory.of(() -> new Pool(log)))
            .addScoped(optional, Factory.of(() -> Optional.of(new Pool(log))))
            .addScoped(
                async,
                Factory.async(Factory.of(() -> CompletableFuture.supplyAsync(() -> new Pool(log)))))
            .addScoped(Timer.class, Factory.of(() -> new Timer(log)));
    for (Container container : List.of(builder.build(), builder.startAsyncTogether().build())) {
      for (Key<?> key : List.of(Key.of(Pool.class), Key.of(Service.class), optional, async)) {
        assertEachScopeLogs(container, key, "start", "stop", "close");
      }
      assertEachScopeLogs(container, Key.of(Timer.class), "timer");
    }
  }

  class Module {
    @Provides
    @Singleton
    Service service(Teardown teardown) {
      teardown.onClose(failure -> log.add("hook"));
      return new Pool(log);
    }
  }

  @Test
  void aSingletonStopsWithItsContainerAndBeforeItsFactorysHooks() {
    try (Container container = Container.builder().install(new Module()).build()) {
      container.inScope(scope -> scope.get(Service.class));
      assertThat(log).containsExactly("start");
    }
    assertThat(log).containsExactly("start", "stop", "hook", "close");
  }

  record Holder(Pool pool) {}

  @ParameterizedTest
  @EnumSource(Tier.class)
  void anObjectThatAFactoryPassesOnGetsThemOnce(Tier tier) {
    ContainerBuilder builder =
        builder(tier)
            .addScoped(Holder.class)
            .addScoped(Service.class, Factory.of(Holder.class, Holder::pool));
    Key<Service> key = Key.of(Service.class);

    assertEachScopeLogs(builder.addScoped(Pool.class).build(), key, "start", "stop", "close");
    assertEachScopeLogs(
        builder.addTransient(Pool.class, Factory.of(() -> new Pool(log))).build(),
        key,
        "start",
        "stop",
        "close");
    assertEachScopeLogs(builder.addInstance(Pool.class, new Pool(log)).build(), key);
    assertEachScopeLogs(
        builder
            .addScoped(Pool.class, Factory.of(() -> new Pool(log)))
            .addScoped(Service.class, Factory.borrowed(Factory.of(() -> new Pool(log))))
            .build(),
        key);
    builder.addScoped(Service.class, Factory.of(Holder.class, Holder::pool));
    assertEachScopeLogs(
        builder.addScoped(Pool.class, Factory.borrowed(Factory.of(() -> new Pool(log)))).build(),
        key);
    assertEachScopeLogs(builder.addSingleton(Pool.class).eager(Pool.class).build(), key);
  }

  @Test
  void aScopeInputThatAFactoryPassesOnGetsNone() {
    Container.builder()
        .addScopeInput(Pool.class)
        .addScoped(Service.class, Factory.of(Pool.class, pool -> pool))
        .build()
        .inScope(
            scope ->
                scope.set(Pool.class, new Pool(log)).inChild(child -> child.get(Service.class)));
    assertThat(log).isEmpty();
  }

  @Test
  void aResultThatWasStartedIsNotKeptAlive() {
    Container container =
        Container.builder().addScoped(Service.class, Factory.of(() -> new Pool(log))).build();
    Sources.assertCollected(
        container.inScope(scope -> new WeakReference<>(scope.get(Service.class))));
    container.close();
  }

  @Test
  void aResultThatNeedsTeardownIsRefusedOutsideAScope() {
    Container container =
        Container.builder().addTransient(Timer.class, Factory.of(() -> new Timer(log))).build();
    assertThatThrownBy(() -> container.get(Timer.class))
        .hasMessageContainingAll("needs teardown", "inScope");
  }

  record Broken(List<String> log) implements Service, AutoCloseable {
    @PostConstruct
    @SuppressWarnings("DoNotCallSuggester") // The container calls it.
    void start() throws IOException {
      throw new IOException("no disk");
    }

    @PreDestroy
    void stop() {
      log.add("stop");
    }

    @Override
    public void close() {
      log.add("close");
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void aResultThatCannotStartIsClosedAndItsHooksSeeWhy(Tier tier) {
    Factory<Service> factory =
        Factory.of(
            Teardown.class,
            teardown -> {
              teardown.onComplete(failure -> log.add(failure.getMessage()));
              return new Broken(log);
            });
    Container container = tier.builder().addScoped(Service.class, factory).build();
    for (int i = 0; i < 40; i++) {
      log.clear();
      container.inScope(
          scope ->
              assertThatThrownBy(() -> scope.get(Service.class))
                  .isInstanceOf(ResolutionException.class)
                  .hasRootCauseMessage("no disk"));
      assertThat(log).containsExactly("no disk", "close");
    }
  }

  interface Warm {
    List<String> log();

    @PostConstruct
    default void warm() {
      log().add("warm");
    }
  }

  record Bean(List<String> log) implements Warm, InitializingBean, DisposableBean {
    @Override
    public void afterPropertiesSet() {
      log.add("init");
    }

    @Override
    @PreDestroy
    public void destroy() {
      log.add("destroy");
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void springsCallbacksAndAnInterfacesMethodsRunOnce(Tier tier) {
    Key<Bean> key = Key.of(Bean.class);
    assertEachScopeLogs(builder(tier).addScoped(key).build(), key, "warm", "init", "destroy");
    assertEachScopeLogs(
        builder(tier).addScoped(key, Factory.of(() -> new Bean(log))).build(),
        key,
        "warm",
        "init",
        "destroy");
  }

  record Report(List<String> log, @Assisted int page) implements AutoCloseable {
    @PreDestroy
    @Override
    public void close() {
      log.add("close " + page);
    }
  }

  interface Reports {
    Report page(int page);
  }

  @Test
  void theScopeCallsAProductsCloseIfItIsMarked() {
    builder(Tier.INTERPRETED)
        .addAssisted(Reports.class)
        .build()
        .inScope(scope -> scope.get(Reports.class).page(1));
    assertThat(log).containsExactly("close 1");
  }

  @Test
  void anObjectThatWasStoppedIsNotHandedOutAgain() {
    Timer shared = new Timer(log);
    Container container =
        Container.builder().addScoped(Timer.class, Factory.of(() -> shared)).build();
    container.inScope(scope -> scope.get(Timer.class));

    assertThatThrownBy(() -> container.inScope(scope -> scope.get(Timer.class)))
        .hasMessageContaining("@Borrowed");
    assertThat(log).containsExactly("timer");
  }
}
