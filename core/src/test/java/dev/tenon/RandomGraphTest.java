package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Internals.Tier;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.logging.Level;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compares Tenon with {@link Model} on seeded random graphs: each effect, in order. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RandomGraphTest {
  private static final int GRAPHS = 60;
  private static final int REQUESTS = 80;

  private final List<List<Blueprint>> graphs =
      IntStream.range(0, GRAPHS)
          .mapToObj(seed -> Blueprint.randomGraph("G" + seed, new Random(seed)))
          .toList();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private URLClassLoader loader;

  @BeforeAll
  void compile(@TempDir Path folder) throws Exception {
    loader =
        Sources.load(
            folder,
            Blueprint.COMMON
                + graphs.stream()
                    .flatMap(List::stream)
                    .map(Blueprint::source)
                    .collect(Collectors.joining()));
  }

  @AfterAll
  void stop() throws Exception {
    threads.shutdown();
    loader.close();
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void identityOrderAndTeardownMatchTheModel(Tier tier) throws Exception {
    for (int seed = 0; seed < GRAPHS; seed++) {
      new Trial(seed, tier, Mode.DEFAULT).run();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETED", "COMPILED"})
  void confinedScopesMatchTheModel(Tier tier) throws Exception {
    for (int seed = 0; seed < GRAPHS; seed++) {
      new Trial(seed, tier, Mode.CONFINED).run();
    }
  }

  private enum Mode {
    DEFAULT,
    CONFINED,
    TOGETHER
  }

  /** Starting together changes the order, so this compares all but that. */
  @ParameterizedTest
  @EnumSource(names = {"INTERPRETED", "COMPILED"})
  void startingTogetherMakesAndTearsDownTheSameObjects(Tier tier) throws Exception {
    for (int seed = 0; seed < GRAPHS; seed++) {
      new Trial(seed, tier, Mode.TOGETHER).run();
    }
  }

  private final class Trial {
    final List<Blueprint> graph;
    final int seed;
    final boolean together;
    final Random random;
    final Observer actual;
    final Observer expected;
    final Container container;
    final Model root;

    Trial(int seed, Tier tier, Mode mode) throws Exception {
      this.graph = graphs.get(seed);
      this.seed = seed;
      this.together = mode == Mode.TOGETHER;
      random = new Random(~seed * 31L + tier.name().hashCode());
      actual = new Observer(new World(threads), !together);
      expected = new Observer(new World(threads), !together);
      ContainerBuilder builder = wire(tier.builder().addInstance(World.class, actual.world));
      if (mode == Mode.CONFINED) {
        builder.confineScopes();
      }
      container = (together ? builder.startAsyncTogether() : builder).build().toBuilder().build();
      root = new Model(expected.world);
    }

    @SuppressWarnings("unchecked")
    Class<Object> type(String name) throws ClassNotFoundException {
      return (Class<Object>) loader.loadClass(name);
    }

    ContainerBuilder wire(ContainerBuilder builder) throws Exception {
      builder
          .addSettings(World.Options.class, Map.of("SIZE", "3")::get)
          .allowTransientsInSingletons()
          .autoRegister("");
      for (Blueprint service :
          graph.stream().sorted(Comparator.comparing(b -> b.name().hashCode() * 31 % 7)).toList()) {
        Class<Object> type = type(service.name());
        if (service.style().isMethod()) {
          builder.install(type(service.name() + "$Module").getConstructor().newInstance());
        } else if (!isUsed(service, Blueprint.Via.DIRECT)) {
          builder.add(type);
        }
        if (isUsed(service, Blueprint.Via.SET)) {
          builder.addToList(type, type);
        }
        if (isUsed(service, Blueprint.Via.ASSISTED)) {
          builder.addAssisted(type(service.name() + "$Parcels"));
        }
        if (service.inherited()) {
          builder.inherit(type);
        }
      }
      return builder;
    }

    boolean isUsed(Blueprint.Via via) {
      return graph.stream().anyMatch(service -> isUsed(service, via));
    }

    boolean isUsed(Blueprint service, Blueprint.Via via) {
      return graph.stream()
          .flatMap(user -> user.needs().stream())
          .anyMatch(need -> need.target().name().equals(service.name()) && need.via() == via);
    }

    void run() throws Exception {
      for (Blueprint service : graph) {
        // Factories that start together add theirs in no fixed order.
        if (service.lifetime() == Lifetime.SCOPED && !together) {
          actual.world.publishers.add(service.name());
          expected.world.publishers.add(service.name());
        }
      }
      try (var quiet = new Logs(Level.OFF)) {
        for (int request = 0; request < REQUESTS; request++) {
          // Most early requests fail, so that attempts at singletons do.
          actual.world.failAt =
              expected.world.failAt =
                  together || random.nextInt(request + 1) > 6 + request / 2
                      ? -1
                      : random.nextInt(2 + request / 4);

          use(container.openScope(), root.openScope(), true, 0);
          maybeAddLateHooks();
          compare("request " + request);
        }
        actual.see(container::close);
        expected.see(
            () -> {
              try {
                root.complete(null);
              } finally {
                root.close();
              }
            });
        compare("shutdown");
      }
    }

    void maybeAddLateHooks() {
      if (!together && random.nextInt(4) == 0) {
        int age = random.nextInt(4);
        actual.see(() -> actual.world.addLateHooks(age));
        expected.see(() -> expected.world.addLateHooks(age));
      }
    }

    void use(Scope scope, Model model, boolean close, int depth) throws Exception {
      if (isUsed(Blueprint.Via.OTHER_THREAD) || random.nextInt(8) == 0) {
        scope.share();
      }
      for (int gets = 1 + random.nextInt(graph.size()); gets > 0; gets--) {
        if (depth < 2 && random.nextInt(8) == 0) {
          use(scope.openChild(), model.openChild(), random.nextInt(3) > 0, depth + 1);
        }
        Blueprint service = graph.get(random.nextInt(graph.size()));
        Class<?> type = type(service.name());
        actual.see(() -> actual.identify(scope.get(type)));
        expected.see(() -> expected.identify(model.get(service)));
        maybeAddLateHooks();
      }
      int ending = random.nextInt(4);
      if (ending > 0) {
        Throwable failure = ending == 1 ? new Exception("failed") : null;
        actual.see(failure == null ? scope::complete : () -> scope.fail(failure));
        expected.see(() -> model.complete(failure));
        maybeAddLateHooks();
      }
      if (close) {
        actual.see(scope::close);
        expected.see(model::close);
      }
    }

    void compare(String when) {
      assertThat(actual.drain()).as("seed %d, %s", seed, when).isEqualTo(expected.drain());
    }
  }

  /** Numbers objects in the order first seen, so that equal transcripts mean equal sharing. */
  private static final class Observer {
    final World world;
    final boolean ordered;
    final List<String> results = new ArrayList<>();
    final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();

    Observer(World world, boolean ordered) {
      this.world = world;
      this.ordered = ordered;
    }

    void see(Runnable action) {
      try {
        action.run();
      } catch (IllegalStateException e) {
        results.add("threw " + e.getMessage());
      }
      results.add("after " + world.events.size() + " events");
    }

    void identify(Object object) {
      if (object instanceof World.Thing thing) {
        boolean isNew = numbers.putIfAbsent(thing, numbers.size()) == null;
        results.add(thing.name() + "#" + numbers.get(thing));
        if (isNew) {
          Stream.of(thing.parts()).forEach(this::identify);
        }
      } else if (ordered) {
        results.add("last used by " + object);
      }
    }

    List<String> drain() {
      Stream<String> events = ordered ? world.events.stream() : world.events.stream().sorted();
      List<String> transcript = Stream.concat(events, results.stream()).toList();
      world.events.clear();
      results.clear();
      return transcript;
    }
  }
}
