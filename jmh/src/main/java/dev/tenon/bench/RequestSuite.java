package dev.tenon.bench;

import dev.tenon.bench.contenders.Tenon;
import dev.tenon.bench.contenders.TenonConfined;
import dev.tenon.bench.requests.RequestGraph;
import dev.tenon.bench.requests.Seeds;
import dev.tenon.bench.requests.WiringSource;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** Measures the realistic request and the generated ones, in {@link PairedTurns}. */
final class RequestSuite {
  private static final String LIBRARIES =
      "tenon-core|core.target.classes|inject|dagger/dagger/|activej|asm|jmh-core";

  private RequestSuite() {}

  /**
   * With the pattern {@code tuning}, it measures the tuning seeds in place of the reported ones.
   */
  static JsonNode run(String pattern, boolean quick) throws IOException {
    Samples samples = new Samples();
    int forks = quick ? 1 : 3;
    Map<String, String> realistic = new LinkedHashMap<>();
    for (String contender :
        List.of(
            "Hand",
            "Tenon",
            "TenonConfined",
            "Dagger",
            "DaggerFastInit",
            "ActiveJ",
            "ActiveJSpecialized")) {
      realistic.put(contender, Tenon.class.getPackageName() + "." + contender + ".purchase");
    }
    realistic.put("TenonByClass", Tenon.class.getName() + ".purchaseByClass");
    realistic.put("TenonWrapped", TenonConfined.class.getName() + ".purchaseWrapped");
    realistic.put("TenonInChild", Tenon.class.getName() + ".purchaseInChild");
    PairedTurns.measure(samples, "purchase", realistic, Processes.classPath(LIBRARIES), forks);

    List<Integer> seeds = pattern.equals("tuning") ? Seeds.TUNING : Seeds.REPORTED;
    Path folder = Files.createTempDirectory("requests");
    String classPath = compile(folder, seeds) + File.pathSeparator + Processes.classPath(LIBRARIES);
    for (int seed : seeds) {
      Map<String, String> methods = new LinkedHashMap<>();
      WiringSource.CONTENDERS.forEach(
          contender -> methods.put(contender, WiringSource.className(seed, contender) + ".get"));
      PairedTurns.measure(samples, "seed" + seed, methods, classPath, forks);
    }
    FileSystemUtils.deleteRecursively(folder);
    return samples.toJson();
  }

  /** Returns the jar of these requests. */
  static Path compile(Path folder, List<Integer> seeds) throws IOException {
    Map<String, String> sources = new LinkedHashMap<>();
    seeds.forEach(
        seed ->
            sources.put(
                "seed" + seed + "/Request.java", new WiringSource(RequestGraph.of(seed)).source()));
    return Applications.jar(folder, sources, Applications.DAGGER);
  }
}
