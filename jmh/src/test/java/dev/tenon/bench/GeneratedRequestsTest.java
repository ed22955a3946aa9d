package dev.tenon.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.bench.requests.Seeds;
import dev.tenon.bench.requests.WiringSource;
import jakarta.inject.Provider;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeneratedRequestsTest {
  @Test
  void everyContenderBuildsAndEndsWhatWiringByHandDoes(@TempDir Path folder) throws Exception {
    URL jar = RequestSuite.compile(folder, Seeds.REPORTED).toUri().toURL();
    try (var loader = new URLClassLoader(new URL[] {jar}, getClass().getClassLoader())) {
      var all = new StringBuilder();
      for (int seed : Seeds.REPORTED) {
        String expected = shape(loader, seed, "Hand");
        all.append(expected);
        for (String contender : WiringSource.CONTENDERS) {
          assertThat(shape(loader, seed, contender))
              .as("%s, seed %d", contender, seed)
              .isEqualTo(expected);
        }
      }
      assertThat(all)
          .contains("closed=true", "committed=true", "Optional", "provider")
          .doesNotContain("=false");
    }
  }

  @Test
  void soDoesAGuiceModuleOnBothContainers(@TempDir Path folder) throws Exception {
    List<Integer> seeds = Seeds.REPORTED.subList(0, 4);
    try (var loader =
        new URLClassLoader(
            new URL[] {GuiceSuite.compile(folder, seeds).toUri().toURL()},
            getClass().getClassLoader())) {
      for (int seed : seeds) {
        assertThat(shape(loader, seed, "Tenon"))
            .isEqualTo(shape(loader, seed, "Guice"))
            .isEqualTo(shape(loader, seed, "Hand"));
      }
    }
  }

  /** Two warm requests, with each object numbered when first seen. */
  private static String shape(ClassLoader loader, int seed, String name) throws Exception {
    var contender =
        (Supplier<?>)
            loader.loadClass(WiringSource.className(seed, name)).getConstructor().newInstance();
    for (int i = 0; i < 2_000; i++) {
      assertThat(contender.get()).isNotNull();
    }
    var seen = new IdentityHashMap<Object, Integer>();
    return describe(contender.get(), seen) + describe(contender.get(), seen);
  }

  private static String describe(Object value, IdentityHashMap<Object, Integer> seen)
      throws IllegalAccessException {
    if (value instanceof Boolean) {
      return value.toString();
    }
    if (value instanceof Provider<?>) {
      return "provider";
    }
    if (value instanceof Optional<?> optional) {
      return "Optional " + describe(optional.orElseThrow(), seen);
    }
    var text = new StringJoiner(",", "(", ")");
    if (value instanceof Object[] || value instanceof List<?>) {
      for (Object element : value instanceof List<?> list ? list.toArray() : (Object[]) value) {
        text.add(describe(element, seen));
      }
      return text.toString();
    }
    boolean isNew = seen.putIfAbsent(value, seen.size()) == null;
    for (Field field : isNew ? value.getClass().getFields() : new Field[0]) {
      text.add(field.getName() + "=" + describe(field.get(value), seen));
    }
    return value.getClass().getSimpleName() + "#" + seen.get(value) + text;
  }
}
