package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.logging.Level;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compares Tenon with {@link Model} on seeded random graphs, from the first resolve until every
 * plan is hot.
 */
class RandomGraphTest {
  private static final int GRAPHS = 80;
  private static final int REQUESTS = 400;

  @Test
  void identityOrderAndTeardownMatchTheModel(@TempDir Path folder) throws Exception {
    List<List<Blueprint>> graphs =
        IntStream.range(0, GRAPHS)
            .mapToObj(seed -> Blueprint.randomGraph("G" + seed, new Random(seed)))
            .toList();
    try (var quiet = new Logs(Level.OFF);
        var loader =
            Sources.load(
                folder,
                graphs.stream()
                    .flatMap(List::stream)
                    .map(Blueprint::source)
                    .collect(Collectors.joining()))) {
      for (int seed = 0; seed < GRAPHS; seed++) {
        compare(graphs.get(seed), loader, seed);
      }
    }
  }

  private static void compare(List<Blueprint> graph, ClassLoader loader, int seed)
      throws Exception {
    var actual = new Observer();
    var expected = new Observer();
    ContainerBuilder builder = Container.builder().addInstance(World.class, actual.world);
    for (Blueprint service :
        graph.stream().sorted(Comparator.comparing(b -> b.name().hashCode() * 31 % 7)).toList()) {
      if (service.style() == Blueprint.Style.PROVIDES) {
        builder.install(
            loader.loadClass(service.name() + "$Module").getConstructor().newInstance());
      } else {
        builder.add(loader.loadClass(service.name()));
      }
    }
    Container container = builder.build();
    Model root = new Model(expected.world, null);
    var random = new Random(~seed);
    for (int request = 0; request < REQUESTS; request++) {
      actual.world.failAt = expected.world.failAt = random.nextBoolean() ? -1 : random.nextInt(15);
      Scope scope = container.openScope();
      Model model = new Model(expected.world, root);
      for (int gets = 1 + random.nextInt(graph.size()); gets > 0; gets--) {
        Blueprint service = graph.get(random.nextInt(graph.size()));
        Class<?> type = loader.loadClass(service.name());
        actual.see(() -> actual.identify(scope.get(type)));
        expected.see(() -> expected.identify(model.get(service)));
      }
      int ending = random.nextInt(4);
      if (ending > 0) {
        Throwable failure = ending == 1 ? new Exception("failed") : null;
        actual.see(failure == null ? scope::complete : () -> scope.fail(failure));
        expected.see(() -> model.complete(failure));
      }
      actual.see(scope::close);
      expected.see(model::close);
      assertThat(actual.drain())
          .as("seed %d, request %d", seed, request)
          .isEqualTo(expected.drain());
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
    assertThat(actual.drain()).as("seed %d, shutdown", seed).isEqualTo(expected.drain());
  }

  /** Numbers objects in the order first seen, so that equal transcripts mean equal sharing. */
  private static final class Observer {
    final World world = new World();
    final List<String> results = new ArrayList<>();
    final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();

    void see(Runnable action) {
      try {
        action.run();
      } catch (IllegalStateException e) {
        results.add("threw " + e.getMessage());
      }
      results.add("after " + world.events.size() + " events");
    }

    void identify(Object object) {
      World.Thing thing = (World.Thing) object;
      boolean isNew = numbers.putIfAbsent(thing, numbers.size()) == null;
      results.add(thing.name() + "#" + numbers.get(thing));
      if (isNew) {
        Arrays.stream(thing.parts()).forEach(this::identify);
      }
    }

    List<String> drain() {
      List<String> transcript = Stream.concat(world.events.stream(), results.stream()).toList();
      world.events.clear();
      results.clear();
      return transcript;
    }
  }
}
