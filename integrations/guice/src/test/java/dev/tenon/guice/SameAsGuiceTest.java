package dev.tenon.guice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.common.util.concurrent.UncheckedExecutionException;
import com.google.inject.ConfigurationException;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.ProvisionException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs generated modules on Guice and on Tenon, and compares the objects, the order of calls and
 * the failures.
 */
class SameAsGuiceTest {
  private static final int SEEDS = Integer.getInteger("seeds", 80);

  @TempDir static java.nio.file.Path folder;
  private static URLClassLoader loader;

  @BeforeAll
  static void compile() throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of("-proc:none", "-nowarn", "-cp", System.getProperty("java.class.path")));
    for (int seed = 0; seed < SEEDS; seed++) {
      arguments.add(
          Files.writeString(
                  folder.resolve("Seed" + seed + ".java"), new ModuleSource(seed).source())
              .toString());
    }
    var errors = new ByteArrayOutputStream();
    int status =
        javax.tools.ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(UTF_8)).isZero();
    loader =
        new URLClassLoader(
            new URL[] {folder.toUri().toURL()}, SameAsGuiceTest.class.getClassLoader());
  }

  @AfterAll
  static void close() throws IOException {
    loader.close();
  }

  static IntStream seeds() {
    return IntStream.range(0, SEEDS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void objectsAndCallsAreTheSame(int seed) throws Exception {
    List<String> expected = transcriptOfGuice(seed);
    assumeFalse(expected.isEmpty(), "Guice itself crashes on this seed.");
    assertThat(transcript(seed, TenonGuice::createInjector))
        .as(() -> new ModuleSource(seed).source())
        .isEqualTo(expected);
  }

  @Test
  void mostSeedsBuildObjects() throws Exception {
    int started = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      started += transcriptOfGuice(seed).size() > 1 ? 1 : 0;
    }
    assertThat(started).isGreaterThan(SEEDS / 2);
  }

  /** Empty if Guice fails with none of its own exceptions, as it does for some cycles. */
  private static List<String> transcriptOfGuice(int seed) throws Exception {
    try {
      return transcript(seed, Guice::createInjector);
    } catch (UncheckedExecutionException | IllegalStateException crash) {
      return List.of();
    }
  }

  private static List<String> transcript(int seed, Function<Module, Injector> container)
      throws Exception {
    Module module =
        (Module)
            ((Supplier<?>) loader.loadClass("Seed" + seed).getConstructor().newInstance()).get();
    Recorded.CALLS.clear();
    Injector injector;
    try {
      injector = container.apply(module);
    } catch (CreationException refused) {
      return List.of("refused");
    }
    List<String> lines = new ArrayList<>(List.of("started " + Recorded.CALLS));
    IdentityHashMap<Object, Integer> seen = new IdentityHashMap<>();
    Random random = new Random(seed);
    int size = new ModuleSource(seed).size;
    for (int i = 0; i < 3 * size; i++) {
      Recorded.CALLS.clear();
      Class<?> type =
          loader.loadClass(
              "Seed" + seed + "$" + "IICP".charAt(random.nextInt(4)) + random.nextInt(size));
      String result;
      try {
        Object object;
        if (!type.isInterface() && random.nextInt(4) == 0) {
          object = type.getConstructor().newInstance();
          injector.injectMembers(object);
        } else {
          object = injector.getInstance(type);
        }
        result = Recorded.describe(object, seen, 1) + " after " + Recorded.CALLS;
      } catch (ConfigurationException | ProvisionException failure) {
        result = failure.getClass().getSimpleName() + " of " + failure.getCause();
      } catch (Recorded.UnfinishedProxy unfinished) {
        result = "a proxy that a failure left behind";
      }
      lines.add(type.getSimpleName() + ": " + result);
    }
    return lines;
  }
}
