package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Provider;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest {
  @TempDir Path folder;

  private static Key<Integer> level(int i) {
    return Key.named(Integer.class, "n" + i);
  }

  private static ContainerBuilder chain(int levels, Lifetime lifetime) {
    ContainerBuilder builder =
        Internals.Tier.COMPILED_MIDWAY.builder().onRegistration(r -> r.setLifetime(lifetime));
    for (int i = levels; i > 1; i--) {
      builder.addTransient(level(i), Factory.of(level(i - 1), below -> below + 1));
    }
    return builder.addTransient(level(1), Factory.of(() -> 1));
  }

  @ParameterizedTest
  @EnumSource(Lifetime.class)
  void theDeepestChainResolvesOnADefaultStack(Lifetime lifetime) throws Exception {
    for (ContainerBuilder builder :
        List.of(
            chain(1_024, lifetime), chain(1_024, lifetime).onCreation(service -> failure -> {}))) {
      var task =
          new FutureTask<>(
              () -> {
                Container container = builder.build();
                for (int i = 0; i < Sources.HOT; i++) {
                  assertThat(container.openScope().get(level(1_024))).isEqualTo(1_024);
                }
                return null;
              });
      new Thread(task).start();
      task.get();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1_025, 50_000})
  void aDeeperChainIsRefused(int levels) {
    assertThatThrownBy(chain(levels, Lifetime.SCOPED)::build)
        .isInstanceOf(WiringException.class)
        .hasMessageContainingAll(levels + " levels", "limit is 1024");
    ContainerBuilder aliases = Container.builder().addInstance(level(1), 1);
    for (int i = levels; i > 1; i--) {
      aliases.alias(level(i), level(i - 1));
    }
    assertThatThrownBy(aliases::build).hasMessageContaining("limit is 1024");
  }

  @Test
  void aLadderOfSixtyScopedDiamondsIsLinear() throws Exception {
    var source = new StringBuilder("record T0() {}\n");
    for (int i = 1; i <= 60; i++) {
      source.append(
          "record L#(T@ t) {} record R#(T@ t) {} record T#(L# l, R# r) {}\n"
              .replace("#", "" + i)
              .replace("@", "" + (i - 1)));
    }
    try (var loader = Sources.load(folder, source)) {
      ContainerBuilder builder =
          Internals.Tier.COMPILED_MIDWAY.builder().addScoped(loader.loadClass("T0"));
      for (int i = 1; i <= 60; i++) {
        for (String side : List.of("L", "R", "T")) {
          builder.addScoped(loader.loadClass(side + i));
        }
      }
      Container container = builder.build();
      Class<?> top = loader.loadClass("T60");
      for (int i = 0; i < Sources.HOT; i++) {
        assertThat(top.isInstance(container.openScope().get(top))).isTrue();
      }
    }
  }

  @Test
  void aConstructorOf250ParametersResolvesAndOneOf254IsRefused() throws Exception {
    IntFunction<String> parameters =
        n ->
            IntStream.range(0, n)
                .mapToObj(i -> "@Named(\"n" + i + "\") int p" + i)
                .collect(Collectors.joining(","));
    try (var loader =
        Sources.load(
            folder,
            "class Wide { int last; Wide("
                + parameters.apply(250)
                + ") { last = p249; } public String toString() { return \"\" + last; } } class Wider { Wider("
                + parameters.apply(254)
                + ") {} }")) {
      Class<?> wide = loader.loadClass("Wide");
      ContainerBuilder builder = Container.builder().addScoped(wide);
      IntStream.range(0, 254).forEach(i -> builder.addInstance(level(i), i));
      Container container = builder.build();
      for (int i = 0; i < Sources.HOT; i++) {
        assertThat(container.openScope().get(wide)).hasToString("249");
      }
      assertThatThrownBy(builder.add(loader.loadClass("Wider"))::build)
          .hasMessageContaining("more than 253 parameters");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {11, 12, 13, 16, 17, 511, 512, 513, 1_024, 10_000})
  void everySlotOfALargeContainerIsItsOwn(int size) {
    var made = new AtomicInteger();
    ContainerBuilder builder =
        (size % 2 == 0 ? Internals.Tier.INTERPRETED : Internals.Tier.COMPILED).builder();
    for (int i = 0; i < size; i++) {
      if (i < 10) {
        builder.addScopeInput(level(i));
      } else {
        builder.addScoped(level(i), Factory.of(made::getAndIncrement));
      }
    }
    Scope scope = builder.build().openScope();
    for (int i = 0; i < 10; i++) {
      scope.set(level(i), made.getAndIncrement());
    }
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < size; i++) {
        assertThat(scope.get(level(i))).isEqualTo(i);
      }
    }
  }

  record Growing<T>(Growing<List<T>> one, Provider<Growing<Map<T, T>>> two) {}

  record Seed(Growing<String> growing) {}

  @Test
  void aGenericTypeThatExpandsWithoutEndIsRefused() {
    assertThatThrownBy(
            Container.builder()
                    .add(Seed.class)
                    .addGeneric(Growing.class, Growing.class, Lifetime.SCOPED)
                ::build)
        .hasMessageContainingAll("1 problem", "expands without end");
  }

  @Test
  void aDroppedContainerLetsItsClassLoaderGo() throws Exception {
    Sources.assertCollected(useAndDrop());
  }

  private WeakReference<ClassLoader> useAndDrop() throws Exception {
    try (var loader =
            Sources.load(
                folder,
                "@Singleton class A implements AutoCloseable { public void close() {} } @Scoped record B(A a) {} class C { @Inject Provider<B> lazy; C(B b, Teardown t) { t.onClose(f -> {}); } }");
        Container container =
            Container.builder()
                .add(loader.loadClass("A"))
                .add(loader.loadClass("B"))
                .add(loader.loadClass("C"))
                .build()) {
      Class<?> root = loader.loadClass("C");
      for (int i = 0; i < Sources.HOT; i++) {
        container.inScope(scope -> scope.get(root));
      }
      return new WeakReference<>(loader);
    }
  }
}
