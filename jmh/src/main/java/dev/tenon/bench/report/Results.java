package dev.tenon.bench.report;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The raw results in a folder: one file for each suite and JDK, with the machine that it ran on.
 */
public record Results(Path folder) {
  public static final JsonMapper JSON = new JsonMapper();

  public void save(String suite, JsonNode results) throws IOException {
    Path file =
        Files.createDirectories(folder)
            .resolve(suite + "-jdk" + Runtime.version().feature() + ".json");
    ObjectNode run =
        JSON.createObjectNode()
            .put("date", LocalDate.now(ZoneOffset.UTC).toString())
            .put(
                "jdk", System.getProperty("java.vendor") + " " + System.getProperty("java.version"))
            .put("hardware", hardware());
    JSON.writerWithDefaultPrettyPrinter().writeValue(file, run.set("results", results));
  }

  private static String hardware() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    List<String> lines = Files.exists(cpuInfo) ? Files.readAllLines(cpuInfo) : List.of();
    String cpu =
        Stream.of("model name", "cpu family")
            .flatMap(field -> lines.stream().filter(line -> line.startsWith(field)).limit(1))
            .map(line -> line.replaceFirst(".*: ", ""))
            .collect(Collectors.joining(" family "));
    long memory =
        ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
            .getTotalMemorySize();
    return (cpu + " " + System.getProperty("os.arch")).strip()
        + ", "
        + Runtime.getRuntime().availableProcessors()
        + " cores, "
        + Math.round(memory / (double) (1 << 30))
        + " GiB, "
        + System.getProperty("os.name");
  }

  /** The runs by JDK, then by suite. */
  Map<String, Map<String, Run>> load() throws IOException {
    Map<String, Map<String, Run>> runs = new TreeMap<>();
    try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
      for (Path file : files.toList()) {
        Matcher name =
            Pattern.compile("(\\w+)-jdk(\\d+)\\.json").matcher(file.getFileName().toString());
        if (name.matches()) {
          runs.computeIfAbsent(name.group(2), jdk -> new TreeMap<>())
              .put(name.group(1), new Run(JSON.readTree(file)));
        }
      }
    }
    return runs;
  }
}
