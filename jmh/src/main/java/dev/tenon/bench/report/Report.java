package dev.tenon.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.bench.entry.EntryPoints;
import dev.tenon.bench.requests.WiringSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the page and the charts from the raw results. */
public final class Report {
  /** Every suite, in the order of the page. */
  public static final List<String> SUITES =
      List.of(
          "requests",
          "lifetimes",
          "entry",
          "scale",
          "cold",
          "guice",
          "database",
          "http",
          "telemetry",
          "idle");

  private static final Map<String, List<String>> CHARTS =
      new TreeMap<>(
          Map.of(
              "lifetimes",
              List.of("purchase", "singleton", "transients", "scoped"),
              "scale",
              List.of("wideRequest", "roots"),
              "cold",
              List.of("cold"),
              "http",
              List.of("postCpu", "routesCpu", "postFirst", "endpointCpu")));

  private final Path folder;
  private final Map<String, Map<String, Run>> runs;
  private final StringBuilder page =
      new StringBuilder(
          "# Performance\n\nGenerated from the JSON files in this folder; do not edit. The method is at the end.\n");

  public Report(Results results) throws IOException {
    this.folder = results.folder();
    this.runs = results.load();
  }

  /** Returns the page's path. */
  public Path write() throws IOException {
    goals();
    rivals();
    for (Map.Entry<String, Map<String, Run>> jdk : runs.entrySet()) {
      page.append("\n## JDK ").append(jdk.getKey()).append('\n');
      for (String suite : SUITES) {
        Run run = jdk.getValue().get(suite);
        if (run != null) {
          suite(suite, jdk.getKey(), run);
        }
      }
    }
    try (InputStream method = requireNonNull(Report.class.getResourceAsStream("/method.md"))) {
      page.append('\n').append(new String(method.readAllBytes(), UTF_8));
    }
    return Files.writeString(folder.resolve("README.md"), page);
  }

  private void goals() {
    page.append("\n## Goals\n\n");
    header(
        Stream.concat(
            Stream.of("Figure", "Goal"), runs.keySet().stream().map(jdk -> "JDK " + jdk)));
    for (Goal goal : Goal.ALL) {
      row(
          Stream.concat(
              Stream.of(goal.what(), goal.boundText()),
              runs.values().stream().map(suites -> goal.verdict(suites.get(goal.suite())))));
    }
  }

  private void rivals() {
    page.append(
        "\n## Where a peer wins or ties\n\nA tie means that the two ranges overlap. Wiring by hand is a baseline, not a peer. The `requests` and `entry` suites have their own tables below.\n\n");
    int before = page.length();
    runs.forEach(
        (jdk, suites) ->
            Work.ALL.stream()
                .filter(work -> suites.containsKey(work.suite()) && !work.suite().equals("entry"))
                .forEach(
                    work -> {
                      Map<String, Score> scores =
                          requireNonNull(suites.get(work.suite())).of(work.name());
                      Score tenon = scores.get("Tenon");
                      StringJoiner found =
                          new StringJoiner(", ", "- " + work.title() + ", JDK " + jdk + ": ", ".\n")
                              .setEmptyValue("");
                      scores.forEach(
                          (contender, score) -> {
                            if (tenon != null && !contender.matches("Tenon.*|Hand|Empty")) {
                              boolean above = score.low() > tenon.high();
                              boolean below = score.high() < tenon.low();
                              if (!(work.higherIsBetter() ? below : above)) {
                                found.add(
                                    Work.display(contender) + (above || below ? " wins" : " ties"));
                              }
                            }
                          });
                      page.append(found);
                    }));
    page.append(page.length() == before ? "Nowhere in these runs.\n" : "");
  }

  private void suite(String suite, String jdk, Run run) throws IOException {
    String machine =
        run.raw().get("jdk").asString() + " on " + run.raw().get("hardware").asString() + ".";
    page.append("\n### The `")
        .append(suite)
        .append("` suite\n\n")
        .append(machine)
        .append(" Run on ")
        .append(run.raw().get("date").asString())
        .append(".\n\n");
    List<Work> works = Work.ALL.stream().filter(work -> work.suite().equals(suite)).toList();
    String chart = suite + "-jdk" + jdk + ".svg";
    if (suite.equals("requests")) {
      requests(run);
      return;
    }
    if (suite.equals("guice")) {
      guice(run);
      return;
    }
    if (suite.equals("database")) {
      database(run);
      return;
    }
    if (suite.equals("entry")) {
      windows(works, run, chart, machine);
      return;
    }
    Map<Work, Map<String, Score>> panels = new LinkedHashMap<>();
    for (String name : CHARTS.getOrDefault(suite, List.of())) {
      works.stream()
          .filter(work -> work.name().equals(name) && run.of(name).containsKey("Tenon"))
          .forEach(work -> panels.put(work, run.of(name)));
    }
    if (!panels.isEmpty()) {
      chart(chart, Chart.draw(machine, panels));
    }
    scores(works, run);
  }

  private void requests(Run run) {
    page.append("The realistic request, as time over wiring by hand (")
        .append(Score.format(run.best("Hand.purchaseTime").value()))
        .append(" ns).\n\n");
    header(Stream.of("Contender", "Median", "Range of JVMs"));
    run.of("purchase")
        .forEach(
            (name, score) ->
                row(
                    Stream.of(
                        contender(name),
                        Score.format(score.value()),
                        Score.format(score.low()) + " to " + Score.format(score.high()))));
    page.append("\nThe generated requests, as time over wiring by hand.\n\n");
    List<String> contenders =
        WiringSource.CONTENDERS.stream().filter(name -> !name.equals("Hand")).toList();
    header(
        Stream.concat(
            Stream.of("Work", "By hand, ns"), contenders.stream().map(Report::contender)));
    for (String work : run.works()) {
      if (work.matches("seed\\d+")) {
        Stream<String> names =
            Stream.concat(
                Stream.of("Hand." + work + "Time"),
                contenders.stream().map(name -> name + "." + work));
        row(
            Stream.concat(
                Stream.of(work.replace("seed", "Seed ")),
                names.map(name -> Score.format(run.best(name).value()))));
      }
    }
  }

  private void database(Run run) {
    page.append("One transaction through `JdbcModule`, as CPU time over plain JDBC's.\n\n");
    header(Stream.of("Work", "Plain JDBC, µs", contender("Tenon"), "Range of JVMs"));
    for (String work : run.works()) {
      if (!work.endsWith("Time")) {
        Score tenon = run.best("Tenon." + work);
        row(
            Stream.of(
                work.replace("h2", "H2")
                    .replace("sqlite", "SQLite")
                    .replace("postgres", "PostgreSQL")
                    .replace("Rows", ", 1,000 rows")
                    .replace("Row", ", one row"),
                Score.format(run.best("Hand." + work + "Time").value() / 1_000),
                Score.format(tenon.value()),
                Score.format(tenon.low()) + " to " + Score.format(tenon.high())));
      }
    }
  }

  private void guice(Run run) {
    page.append(
        "The same modules on both, as time over wiring by hand; the injector in milliseconds.\n\n");
    header(Stream.of("Work", "Guice", "Tenon", "Guice over Tenon"));
    for (String work : run.works()) {
      if (!work.endsWith("Time")) {
        double guice = run.best("Guice." + work).value();
        double tenon = run.best("Tenon." + work).value();
        String title =
            work.replace("seed", "Seed ")
                .replace("unscoped", "100 unscoped classes")
                .replace("injector", "An injector of 1,000 bindings");
        row(
            Stream.concat(
                Stream.of(title),
                DoubleStream.of(guice, tenon, guice / tenon).mapToObj(Score::format)));
      }
    }
  }

  private void chart(String file, String svg) throws IOException {
    Files.writeString(folder.resolve(file), svg);
    page.append("![Chart of the table below](").append(file).append(")\n\n");
  }

  private void windows(List<Work> works, Run run, String chart, String machine) throws IOException {
    Map<Work, Map<String, double[]>> panels = new LinkedHashMap<>();
    works.forEach(work -> panels.put(work, run.series(work.name())));
    chart(chart, Timeline.draw(machine, panels));
    page.append(
        "Microseconds a request in the window that ends at each time, then megabytes at the end.\n\n");
    int windows = run.series(works.get(0).name()).values().iterator().next().length;
    header(
        Stream.of(
                Stream.of("Work", "Contender"),
                IntStream.rangeClosed(1, windows)
                    .mapToObj(i -> i * EntryPoints.WINDOW_SECONDS + " s"),
                Stream.of("Code cache", "Metaspace"))
            .flatMap(cells -> cells));
    for (Work work : works) {
      String title = work.title();
      for (Map.Entry<String, double[]> line : run.series(work.name()).entrySet()) {
        String name = line.getKey() + "." + work.name();
        DoubleStream figures =
            DoubleStream.concat(
                DoubleStream.of(line.getValue()),
                DoubleStream.of(
                    run.best(name + "Code").value(), run.best(name + "Metaspace").value()));
        row(
            Stream.concat(
                Stream.of(title, contender(line.getKey())), figures.mapToObj(Score::format)));
        title = "";
      }
    }
  }

  private static String contender(String name) {
    return name.equals("Tenon") ? "**Tenon**" : Work.display(name);
  }

  private void scores(List<Work> works, Run run) {
    boolean jmh = works.get(0).unit().equals("ns");
    header(
        jmh
            ? Stream.of("Work", "Contender", "ns", "Range", "Bytes", "Over Tenon")
            : Stream.of("Work", "Contender", "Median", "Range", "Over Tenon"));
    for (Work work : works) {
      String title = work.title();
      for (Map.Entry<String, Score> entry : run.of(work.name()).entrySet()) {
        Score score = entry.getValue();
        double ratio = score.value() / run.best("Tenon." + work.name()).value();
        String figures =
            jmh
                ? Score.format(score.value())
                    + " | "
                    + Score.format(score.low())
                    + " to "
                    + Score.format(score.high())
                    + " | "
                    + Math.round(score.bytes())
                : Score.format(score.value())
                    + " "
                    + work.unit()
                    + " | "
                    + Score.format(score.low())
                    + " to "
                    + Score.format(score.high());
        row(
            Stream.of(
                title,
                contender(entry.getKey()),
                figures,
                Double.isNaN(ratio) ? "" : Score.format(ratio)));
        title = "";
      }
    }
  }

  private void header(Stream<String> names) {
    List<String> all = names.toList();
    row(all.stream());
    row(all.stream().map(name -> name.matches("Figure|Work|Contender") ? "---" : "--:"));
  }

  private void row(Stream<String> cells) {
    page.append(cells.collect(Collectors.joining(" | ", "| ", " |\n")));
  }
}
