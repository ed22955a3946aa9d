package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Inject;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TeardownTest {
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final Map<String, Exception> throwing = new HashMap<>();

  private void step(String name, Throwable seen) throws Exception {
    log.add(
        seen == null
            ? name
            : name + ":" + (seen instanceof TenonException ? "tenon" : seen.getMessage()));
    if (throwing.containsKey(name)) {
      throw throwing.get(name);
    }
  }

  private static Key<AutoCloseable> key(String name) {
    return Key.named(AutoCloseable.class, name);
  }

  private Factory<AutoCloseable> resource(String name) {
    return Factory.of(
        Teardown.class,
        teardown -> {
          teardown.onComplete(failure -> step(name + ".complete", failure));
          teardown.onClose(failure -> step(name + ".hook", failure));
          if (throwing.containsKey(name)) {
            throw throwing.get(name);
          }
          return () -> step(name + ".close", null);
        });
  }

  private final Container container =
      Container.builder()
          .addScoped(key("a"), resource("a"))
          .addTransient(key("b"), resource("b"))
          .addSingleton(key("s"), resource("s"))
          .build();

  private Scope scopeWithBoth() {
    Scope scope = container.openScope();
    scope.get(key("a"));
    scope.get(key("b"));
    return scope;
  }

  @Test
  void bothPhasesRunOnceInReverseOrder() {
    Scope scope = scopeWithBoth();
    scope.complete();
    scope.complete();
    assertThat(log).containsExactly("b.complete", "a.complete");
    scope.close();
    scope.close();
    scope.fail(new Exception());
    assertThat(log)
        .containsExactly("b.complete", "a.complete", "b.hook", "b.close", "a.hook", "a.close");
  }

  @Test
  void failReturnsAndEveryHookSeesTheFailure() {
    try (Scope scope = scopeWithBoth()) {
      scope.fail(new Exception("x"));
      assertThat(scope.completionFailed()).isFalse();
      assertThatThrownBy(scope::complete)
          .isInstanceOf(TeardownException.class)
          .hasRootCauseMessage("x");
      assertThat(scope.completionFailed()).isTrue();
    }
    assertThat(log)
        .containsExactly(
            "b.complete:x", "a.complete:x", "b.hook:x", "b.close", "a.hook:x", "a.close");
  }

  @Test
  void aThrowingCompletionHookBecomesTheOutcome() {
    throwing.put("b.complete", new IOException("commit"));
    var earlier = new Exception("x");
    try (Scope scope = scopeWithBoth()) {
      assertThatThrownBy(() -> scope.fail(earlier))
          .isInstanceOf(TeardownException.class)
          .hasSuppressedException(earlier)
          .cause()
          .hasMessage("commit");
      assertThat(scope.completionFailed()).isTrue();
    }
    assertThat(log)
        .containsExactly(
            "b.complete:x",
            "a.complete:commit",
            "b.hook:commit",
            "b.close",
            "a.hook:commit",
            "a.close");
  }

  @Test
  void closeThrowsItsFirstExceptionWithTheRestSuppressed() {
    var first = new IllegalStateException("first");
    throwing.putAll(
        Map.of("b.hook", first, "b.close", new InterruptedException("second"), "a.close", first));
    Scope scope = scopeWithBoth();
    scope.complete();
    assertThatThrownBy(scope::close).isSameAs(first);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(first.getSuppressed()).extracting(Throwable::getMessage).containsExactly("second");
    assertThat(log).hasSize(6);
  }

  @Test
  void aScopeWithoutAnOutcomeFailsWithAWarning() {
    try (var logs = new Logs(Level.WARNING)) {
      container.openScope().close();
      Scope scope = scopeWithBoth();
      scope.close();
      assertThat(log).startsWith("b.complete:tenon", "a.complete:tenon");
      assertThat(logs.lines).singleElement().asString().contains("scope.complete()");
      assertThatThrownBy(scope::complete)
          .isInstanceOf(TeardownException.class)
          .hasMessageContaining("after close()");
    }
  }

  @Test
  void inScopeRethrowsWhatItsFunctionThrew() {
    throwing.putAll(
        Map.of(
            "a.complete",
            new IOException("rollback"),
            "a.close",
            new IllegalStateException("close")));
    var own = new IOException("own");
    assertThatThrownBy(
            () ->
                container.inScope(
                    scope -> {
                      scope.get(key("a"));
                      throw own;
                    }))
        .isSameAs(own);
    assertThat(own.getSuppressed())
        .extracting(Throwable::getMessage)
        .containsExactly("rollback", "close");
    assertThat(own.getSuppressed()[0].getSuppressed()).isEmpty();
  }

  @Test
  void inScopeClosesAfterAFailedCommit() {
    throwing.put("a.complete", new IllegalStateException("commit"));
    assertThatThrownBy(() -> container.inScope(scope -> scope.get(key("a")))).hasMessage("commit");
    assertThat(log).containsExactly("a.complete", "a.hook:commit", "a.close");
  }

  @Test
  void hooksAddedAfterCompletionRunAtTheNextOutcome() {
    try (Scope scope = container.openScope()) {
      scope.complete();
      scope.get(key("a"));
      scope.get(key("b"));
      assertThat(log).isEmpty();
      scope.fail(new Exception("stream"));
      assertThat(log).hasSize(2);
    }
    assertThat(log).startsWith("b.complete:stream", "a.complete:stream", "b.hook:stream");
  }

  record Keeper(Teardown teardown) {}

  @Test
  void aKeptTeardownHoldsItsServicesPlaceAndStillWorksAfterClose() {
    Scope scope = container.toBuilder().addScoped(Keeper.class).build().openScope();
    Teardown kept = scope.get(Keeper.class).teardown();
    scope.get(key("a"));
    kept.onClose(failure -> step("kept", failure));
    scope.complete();
    scope.close();
    kept.onComplete(failure -> step("late", failure));
    assertThat(log).containsExactly("a.complete", "a.hook", "a.close", "kept", "late");
  }

  static class HalfMade implements AutoCloseable {
    @Inject AtomicInteger closes;

    @Inject
    void explode() {
      throw new IllegalStateException("inject");
    }

    @Override
    public void close() {
      closes.incrementAndGet();
    }
  }

  @Test
  void whatAFailedCreationLeftIsTornDown() {
    throwing.put("a", new IllegalStateException("factory"));
    assertThatThrownBy(() -> container.inScope(scope -> scope.get(key("a")))).hasMessage("factory");
    assertThat(log).containsExactly("a.complete:factory", "a.hook:factory");
  }

  @Test
  void anObjectWhoseMemberInjectionFailsIsClosed() {
    var closes = new AtomicInteger();
    Container half =
        Container.builder()
            .addScoped(HalfMade.class)
            .addInstance(AtomicInteger.class, closes)
            .build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThatThrownBy(() -> half.inScope(scope -> scope.get(HalfMade.class)))
          .hasMessage("inject");
    }
    assertThat(closes).hasValue(Sources.HOT);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void handingOnAnObjectDoesNotMakeASecondOwner(int others) {
    ContainerBuilder builder =
        container.toBuilder()
            .addInstance(key("instance"), () -> log.add("instance"))
            .addScopeInput(key("input"));
    List<String> names = List.of("a", "s", "instance", "input");
    names.forEach(
        name -> builder.addTransient(key("via " + name), Factory.of(key(name), same -> same)));
    builder.addSingleton(key("twin"), Factory.of(key("s"), same -> same));
    try (Container app = builder.build()) {
      app.inScope(
          scope -> {
            scope.set(key("input"), () -> log.add("input"));
            for (int round = 0; round < 3; round++) {
              names.forEach(name -> scope.get(key("via " + name)));
              for (int i = 0; i < others; i++) {
                scope.get(key("b"));
              }
            }
            return scope.get(key("twin"));
          });
      assertThat(app.get(key("via s"))).isSameAs(app.get(key("s")));
      assertThat(log.stream().filter(line -> line.equals("b.close"))).hasSize(3 * others);
      log.removeIf(line -> line.startsWith("b."));
      assertThat(log).containsExactly("a.complete", "a.hook", "a.close");
    }
    assertThat(log)
        .containsExactly("a.complete", "a.hook", "a.close", "s.complete", "s.hook", "s.close");
  }

  @Test
  void aFailedCreationIsNotCommittedWithItsScope() {
    throwing.put("a", new IllegalStateException("factory"));
    container.inScope(scope -> assertThatThrownBy(() -> scope.get(key("a"))).hasMessage("factory"));
    assertThat(log).containsExactly("a.complete:factory", "a.hook:factory");
  }

  @Test
  void theContentOfAnOptionalIsClosedAndAModuleIsNot() {
    class Module implements AutoCloseable {
      @Provides
      Module itself() {
        return this;
      }

      @Provides
      Optional<AutoCloseable> maybe() {
        return Optional.of(() -> log.add("content"));
      }

      @Override
      public void close() {
        log.add("module");
      }
    }
    Container.builder()
        .install(new Module())
        .build()
        .inScope(
            scope ->
                List.of(scope.get(Module.class), scope.get(new Key<Optional<AutoCloseable>>() {})));
    assertThat(log).containsExactly("content");
  }

  @Test
  void theContainerRefusesATransientThatNothingWouldRelease() {
    assertThatThrownBy(() -> container.get(key("b")))
        .hasMessageContainingAll("needs teardown", "Open a scope");
    assertThat(log).isEmpty();
  }

  @Test
  void aCloseableThatTheTypeHidIsClosedAndRefusedOutsideAScope() {
    Container hidden =
        Container.builder()
            .addTransient(Object.class, Factory.of(() -> (AutoCloseable) () -> log.add("closed")))
            .build();
    assertThatThrownBy(() -> hidden.get(Object.class)).hasMessageContaining("Open a scope");
    assertThat(log).containsExactly("closed");
  }

  @Test
  void aServiceThatOutlivesItsScopeIsTornDownAtOnceAndNotCommitted() {
    Scope scope =
        Container.builder()
            .addScoped(
                AutoCloseable.class,
                Factory.of(
                    Scope.class,
                    Teardown.class,
                    (own, teardown) -> {
                      teardown.onComplete(failure -> step("complete", failure));
                      own.complete();
                      own.close();
                      return () -> log.add("close");
                    }))
            .build()
            .openScope();
    assertThatThrownBy(() -> scope.get(AutoCloseable.class))
        .hasMessageContaining("scope is closed");
    assertThat(log).containsExactly("complete:tenon", "close");
  }

  @Test
  void shutdownClosesSingletonsEvenIfTheirCompletionFails() {
    throwing.put("s.complete", new IllegalStateException("flush"));
    container.get(key("s"));
    assertThatThrownBy(container::close).hasMessage("flush");
    container.close();
    assertThat(log).containsExactly("s.complete", "s.hook:flush", "s.close");
  }
}
