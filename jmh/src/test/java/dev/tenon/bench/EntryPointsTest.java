package dev.tenon.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.bench.entry.EntryPoints;
import dev.tenon.bench.entry.Layers;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EntryPointsTest {
  private static final int WIDTH = 6;

  @Test
  void everyContenderBuildsWhatWiringByHandBuilds(@TempDir Path folder) throws Exception {
    URL jar = Applications.jar(folder, new Layers(WIDTH).source()).toUri().toURL();
    try (var loader = new URLClassLoader(new URL[] {jar}, getClass().getClassLoader())) {
      String expected = shape(EntryPoints.wire("Hand", WIDTH, loader));
      assertThat(expected).contains("S0#", "S29#");
      for (String contender : List.of("Tenon", "TenonInterpreted", "ActiveJ")) {
        assertThat(shape(EntryPoints.wire(contender, WIDTH, loader)))
            .as(contender)
            .isEqualTo(expected);
      }
    }
  }

  /** Two warm requests to each entry point, with each object numbered when first seen. */
  private static String shape(IntFunction<Object> application) throws IllegalAccessException {
    for (int i = 0; i < 1_000 * WIDTH; i++) {
      assertThat(application.apply(i % WIDTH)).isNotNull();
    }
    var text = new StringBuilder();
    var seen = new IdentityHashMap<Object, Integer>();
    for (int i = 0; i < 2 * WIDTH; i++) {
      describe(application.apply(i % WIDTH), seen, text);
    }
    return text.toString();
  }

  private static void describe(
      Object service, IdentityHashMap<Object, Integer> seen, StringBuilder text)
      throws IllegalAccessException {
    boolean isNew = seen.putIfAbsent(service, seen.size()) == null;
    text.append(service.getClass().getName()).append('#').append(seen.get(service)).append(' ');
    for (Field field : service.getClass().getDeclaredFields()) {
      if (isNew && field.getType() != List.class) {
        field.setAccessible(true);
        describe(field.get(service), seen, text);
      }
    }
  }
}
