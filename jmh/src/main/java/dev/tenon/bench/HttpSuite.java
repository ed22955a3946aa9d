package dev.tenon.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.bench.http.Metered;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** Times each contender's first answer, and loads the contenders in turn for a fixed time. */
final class HttpSuite {
  private static final int CONNECTIONS = 32;
  private static final String JACKSON = "tools.jackson|jackson-annotations|";
  private static final String SERVLETS =
      JACKSON
          + "slf4j-api|jakarta.servlet|jetty-(server|http|io|util|security|session|ee10-servlet)-|";
  private static final String TENON =
      SERVLETS
          + "jakarta.(inject|validation|websocket)|tenon-|(core|servlet-adapter|endpoints|jetty).target"
          + "|hibernate|jboss|classmate|objenesis|expressly|jakarta.el|swagger-ui|jetty-(compression|client|alpn|xml|ee10?-webapp)"
          + "|websocket-(core|jakarta|servlet)";

  private static final Map<String, String> LIBRARIES =
      Map.of(
          "Hand",
          SERVLETS + "slf4j|jakarta.inject",
          "Tenon",
          TENON,
          "TenonIntercepted",
          TENON,
          "TenonTraced",
          TENON + "|opentelemetry",
          "Javalin",
          SERVLETS + "slf4j|javalin|kotlin|websocket-(core|jetty|servlet)",
          "Helidon",
          "helidon|fasterxml.jackson",
          "Spring",
          SERVLETS + "slf4j|jakarta.inject|springframework|commons-logging|micrometer|jspecify");

  /** What a server's process has used so far. */
  private record Usage(long cpuNanos, long bytes, long compileMillis) {}

  private record Server(String contender, Process process, int port) {
    static Server start(String contender, String work, String classPath, List<String> options)
        throws IOException {
      ProcessBuilder java = Processes.java(classPath, Metered.class, contender, work);
      java.command().addAll(1, options);
      Process process = java.start();
      String port =
          process
              .inputReader(UTF_8)
              .lines()
              .filter(line -> line.matches("\\d+"))
              .findFirst()
              .orElseThrow(() -> new IOException(contender + " did not start."));
      return new Server(contender, process, Integer.parseInt(port));
    }

    Usage usage() throws IOException {
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
      String[] figures =
          requireNonNull(process.inputReader(UTF_8).readLine(), "The server has ended.")
              .split(" ", 3);
      return new Usage(
          Long.parseLong(figures[0]), Long.parseLong(figures[1]), Long.parseLong(figures[2]));
    }
  }

  private final Samples samples = new Samples();
  private final boolean quick;
  private final Path folder;

  private HttpSuite(boolean quick, Path folder) {
    this.quick = quick;
    this.folder = folder;
  }

  /** Runs the works whose names hold {@code pattern}. */
  static JsonNode run(String pattern, boolean quick) throws Exception {
    HttpSuite suite = new HttpSuite(quick, Files.createTempDirectory("http"));
    List<String> frameworks = new ArrayList<>(List.of("Hand", "Tenon", "Javalin"));
    if (Runtime.version().feature() >= 21) {
      frameworks.add("Helidon");
    }
    for (String work :
        List.of("servlet", "endpoint", "post", "routes", "postFirst", "routesFirst")) {
      if (work.matches(".*(" + pattern + ").*")) {
        switch (work) {
          case "servlet" -> suite.load(work, List.of("Hand", "Tenon"));
          case "endpoint" -> suite.load(work, List.of("Hand", "Tenon", "Spring"));
          case "post", "routes" -> suite.load(work, frameworks);
          default -> suite.firstAnswers(work.replace("First", ""), frameworks);
        }
      }
    }
    FileSystemUtils.deleteRecursively(suite.folder);
    return suite.samples.toJson();
  }

  /** Measures what an interceptor and OpenTelemetry each add to the POST. */
  static JsonNode telemetry(boolean quick) throws Exception {
    HttpSuite suite = new HttpSuite(quick, Files.createTempDirectory("telemetry"));
    suite.load("post", List.of("Tenon", "TenonIntercepted", "TenonTraced"));
    FileSystemUtils.deleteRecursively(suite.folder);
    return suite.samples.toJson();
  }

  /**
   * Returns the contender's class path with each folder packed, since an archive takes classes only
   * from jars.
   */
  private String classPath(String contender) {
    List<String> jars = new ArrayList<>();
    for (String entry :
        Processes.classPath(requireNonNull(LIBRARIES.get(contender)))
            .split(File.pathSeparator, -1)) {
      Path jar =
          entry.endsWith(".jar")
              ? Path.of(entry)
              : folder.resolve(entry.replaceAll("\\W", "_") + ".jar");
      if (!Files.exists(jar)
          && java.util.spi.ToolProvider.findFirst("jar")
                  .orElseThrow()
                  .run(System.out, System.err, "cf", jar.toString(), "-C", entry, ".")
              != 0) {
        throw new IllegalStateException("Cannot pack " + entry + ".");
      }
      jars.add(jar.toString());
    }
    return String.join(File.pathSeparator, jars);
  }

  private void firstAnswers(String work, List<String> contenders) throws Exception {
    boolean archives = work.equals("post");
    boolean aot = Runtime.version().feature() >= 25;
    for (String contender : archives ? contenders : List.<String>of()) {
      var unused =
          firstAnswer(
              contender,
              work,
              List.of(
                  "-Xlog:disable",
                  (aot ? "-XX:AOTCacheOutput=" : "-XX:ArchiveClassesAtExit=")
                      + folder.resolve(contender)));
    }
    for (int round = 0; round < (quick ? 3 : 9); round++) {
      for (String contender : contenders) {
        samples.add(contender, work + "First", firstAnswer(contender, work, List.of()));
        if (archives) {
          // With -Xshare:on, an archive that cannot be used is an error.
          samples.add(
              contender,
              work + "Archived",
              firstAnswer(
                  contender,
                  work,
                  aot
                      ? List.of("-XX:AOTMode=on", "-XX:AOTCache=" + folder.resolve(contender))
                      : List.of(
                          "-Xshare:on", "-XX:SharedArchiveFile=" + folder.resolve(contender))));
        }
      }
    }
  }

  /** Returns the milliseconds from the launch, once the server has exited. */
  private double firstAnswer(String contender, String work, List<String> options) throws Exception {
    byte[] request = Wrk.requests(work).get(0).getBytes(UTF_8);
    String classPath = classPath(contender);
    long start = System.nanoTime();
    Server server = Server.start(contender, work, classPath, options);
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port)) {
      socket.getOutputStream().write(request);
      String status = new String(socket.getInputStream().readNBytes(12), UTF_8);
      if (!status.equals("HTTP/1.1 201")) {
        throw new IOException(contender + " answered " + status + ".");
      }
      return (System.nanoTime() - start) / 1e6;
    } finally {
      server.process.getOutputStream().close();
      server.process.waitFor();
    }
  }

  /** Until the JIT is nearly idle. Few connections at first, as many threads would starve it. */
  private void warmUp(Server server, List<String> requests) throws Exception {
    Wrk.load(server.port, requests, 2, 12);
    for (int turn = 0; turn < (quick ? 6 : 20); turn++) {
      long before = server.usage().compileMillis;
      Wrk.load(server.port, requests, CONNECTIONS, 3);
      if (server.usage().compileMillis - before < 150 && turn >= 2) {
        return;
      }
    }
    System.out.println(server.contender + " was still compiling when its warm-up ended.");
  }

  private void load(String work, List<String> contenders) throws Exception {
    List<String> requests = Wrk.requests(work);
    List<Server> servers = new ArrayList<>();
    try {
      for (String contender : contenders) {
        Server server = Server.start(contender, work, classPath(contender), List.of());
        servers.add(server);
        warmUp(server, requests);
      }
      for (int round = 0; round < (quick ? 3 : 9); round++) {
        for (Server server : servers) {
          Usage before = server.usage();
          Wrk.Load load = Wrk.load(server.port, requests, CONNECTIONS, 2);
          Usage after = server.usage();
          samples.add(server.contender, work, load.rate());
          samples.add(
              server.contender,
              work + "Cpu",
              (after.cpuNanos - before.cpuNanos) / 1e3 / load.requests());
          samples.add(
              server.contender,
              work + "Bytes",
              (double) (after.bytes - before.bytes) / load.requests());
        }
        Collections.rotate(servers, 1);
      }
    } finally {
      servers.forEach(server -> server.process.destroyForcibly());
    }
  }
}
