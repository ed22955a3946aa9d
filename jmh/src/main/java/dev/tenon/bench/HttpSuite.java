package dev.tenon.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.bench.http.Servers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Loads each contender's Jetty with wrk on loopback, in turn, for a fixed time. */
final class HttpSuite {
  private static final Pattern RATE = Pattern.compile("Requests/sec:\\s+([\\d.]+)");

  private HttpSuite() {}

  static JsonNode run(boolean quick) throws IOException, InterruptedException {
    Samples samples = new Samples();
    for (String work : List.of("servlet", "endpoint")) {
      Map<String, String> ports = new LinkedHashMap<>();
      List<Process> servers = new ArrayList<>();
      try {
        for (String contender :
            work.equals("servlet")
                ? List.of("Hand", "Tenon")
                : List.of("Hand", "Tenon", "Spring")) {
          Process server =
              Processes.java(System.getProperty("java.class.path"), Servers.class, contender, work)
                  .start();
          servers.add(server);
          ports.put(
              contender,
              requireNonNull(server.inputReader(UTF_8).readLine(), "The server did not start."));
          load(ports.get(contender), quick ? 10 : contender.equals("Spring") ? 30 : 20);
        }
        List<String> order = new ArrayList<>(ports.keySet());
        for (int round = 0; round < (quick ? 3 : 9); round++) {
          for (String contender : order) {
            samples.add(contender, work, load(ports.get(contender), 2));
          }
          Collections.rotate(order, 1);
        }
      } finally {
        servers.forEach(Process::destroyForcibly);
      }
    }
    return samples.toJson();
  }

  private static double load(@Nullable String port, int seconds)
      throws IOException, InterruptedException {
    String output =
        Processes.output(
            new ProcessBuilder(
                "wrk",
                "-t1",
                "-c32",
                "-d" + seconds + "s",
                "-H",
                "X-Key: " + Servers.KEY,
                "http://127.0.0.1:" + port + Servers.PATH + "?n=7"));
    Matcher rate = RATE.matcher(output);
    if (!rate.find() || output.contains("Non-2xx")) {
      throw new IOException("wrk met errors:\n" + output);
    }
    return Double.parseDouble(rate.group(1));
  }
}
