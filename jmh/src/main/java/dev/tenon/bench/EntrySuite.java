package dev.tenon.bench;

import dev.tenon.bench.entry.EntryPoints;
import dev.tenon.bench.entry.Layers;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/**
 * Starts new JVMs for each contender of {@link EntryPoints}, on two sizes of application, and keeps
 * the median of each window.
 */
final class EntrySuite {
  private static final int WINDOWS = 10;

  private EntrySuite() {}

  static JsonNode run(boolean quick) throws IOException, InterruptedException {
    Samples samples = new Samples();
    measure(
        samples,
        "entry",
        80,
        quick,
        List.of("ActiveJ", "Tenon", "ActiveJSpecialized", "TenonInterpreted"));
    measure(samples, "entryLarge", 800, quick, List.of("ActiveJ", "Tenon"));
    return samples.toJson();
  }

  private static void measure(
      Samples samples, String work, int width, boolean quick, List<String> contenders)
      throws IOException, InterruptedException {
    int windows = quick ? 4 : WINDOWS;
    Path folder = Files.createTempDirectory("entry");
    String classPath =
        Applications.jar(folder, new Layers(width).source())
            + File.pathSeparator
            + System.getProperty("java.class.path");
    Map<String, List<double[]>> runs = new LinkedHashMap<>();
    for (int jvm = 0; jvm < (quick ? 1 : 3); jvm++) {
      for (String contender : contenders) {
        String output =
            Processes.output(
                Processes.java(classPath, EntryPoints.class, contender, "" + width, "" + windows));
        runs.computeIfAbsent(contender, name -> new ArrayList<>())
            .add(output.lines().mapToDouble(Double::parseDouble).toArray());
      }
    }
    runs.forEach(
        (contender, jvms) -> {
          IntToDoubleFunction median =
              line -> Samples.median(jvms.stream().mapToDouble(figures -> figures[line]));
          IntStream.range(0, windows)
              .forEach(window -> samples.add(contender, work, median.applyAsDouble(window)));
          samples.add(contender, work + "Code", median.applyAsDouble(windows));
          samples.add(contender, work + "Metaspace", median.applyAsDouble(windows + 1));
        });
    FileSystemUtils.deleteRecursively(folder);
  }
}
