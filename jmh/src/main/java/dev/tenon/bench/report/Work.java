package dev.tenon.bench.report;

import java.util.List;
import java.util.Map;

/** One kind of work, as the page and the charts name it. */
record Work(String suite, String name, String title, String unit) {
  static final List<Work> ALL =
      List.of(
          timed("lifetimes", "purchase", "Realistic request"),
          timed("lifetimes", "singleton", "Singleton"),
          timed("lifetimes", "singletonByClass", "Singleton, by class"),
          timed("lifetimes", "scoped", "Scoped, already created"),
          timed("lifetimes", "scopedByClass", "Scoped, already created, by class"),
          timed("lifetimes", "transients", "10 transients"),
          timed("lifetimes", "transientsByClass", "10 transients, by class"),
          timed("scale", "request", "Request: 4 scoped + 1 transient"),
          timed("scale", "requestByClass", "Request, by class"),
          timed("scale", "wideRequest", "Request: 100 scoped"),
          timed("scale", "roots", "50 roots through one call site"),
          timed("scale", "requestInCrowd", "Request, among 10,000 scoped registrations"),
          timed("scale", "requestOnTwoThreads", "Request, on each of two threads"),
          timed("scale", "assisted", "Assisted call"),
          new Work("entry", "entry", "400 classes", "µs"),
          new Work("entry", "entryLarge", "4,000 classes", "µs"),
          new Work("cold", "cold", "Cold start, 1,000 classes", "ms"),
          new Work("cold", "coldLarge", "Cold start, 10,000 classes", "ms"),
          new Work("cold", "memory", "Heap and metaspace, 1,000 classes", "MB"),
          new Work("cold", "memoryLarge", "Heap and metaspace, 10,000 classes", "MB"),
          new Work("http", "servlet", "Servlet behind the filter", "req/s"),
          new Work("http", "servletCpu", "Servlet: CPU time a request", "µs"),
          new Work("http", "servletBytes", "Servlet: allocation a request", "B"),
          new Work("http", "endpoint", "Guarded JSON endpoint", "req/s"),
          new Work("http", "endpointCpu", "Endpoint: CPU time a request", "µs"),
          new Work("http", "endpointBytes", "Endpoint: allocation a request", "B"),
          new Work("http", "post", "Guarded POST with a checked body", "req/s"),
          new Work("http", "postCpu", "POST: CPU time a request", "µs"),
          new Work("http", "postBytes", "POST: allocation a request", "B"),
          new Work("http", "postFirst", "POST: from launch to the first answer", "ms"),
          new Work(
              "http", "postArchived", "The same with a class-data archive or an AOT cache", "ms"),
          new Work("http", "routes", "100 routes in turn", "req/s"),
          new Work("http", "routesCpu", "100 routes: CPU time a request", "µs"),
          new Work("http", "routesBytes", "100 routes: allocation a request", "B"),
          new Work("http", "routesFirst", "100 routes: from launch to the first answer", "ms"),
          new Work("telemetry", "post", "Guarded POST with a checked body", "req/s"),
          new Work("telemetry", "postCpu", "CPU time a request", "µs"),
          new Work("telemetry", "postBytes", "Allocation a request", "B"),
          new Work("idle", "latency", "A request beside 12,000 idle connections: median", "µs"),
          new Work("idle", "latencyTail", "The same: 99th percentile", "µs"),
          new Work("idle", "threads", "Threads in the server", "threads"),
          new Work("idle", "streamHeap", "Heap for each of 10,000 streams", "kB"),
          new Work("idle", "socketHeap", "Heap for each of 2,000 WebSockets", "kB"));

  private static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry("Hand", "By hand"),
          Map.entry("DaggerFastInit", "Dagger fastInit"),
          Map.entry("ActiveJSpecialized", "ActiveJ specialized"),
          Map.entry("ActiveJUnsynchronized", "ActiveJ, not thread-safe"),
          Map.entry("Avaje", "avaje-inject"),
          Map.entry("Empty", "With no connections"),
          Map.entry("TenonInterpreted", "Tenon, interpreter only"),
          Map.entry("TenonConfined", "Tenon, confined"),
          Map.entry("TenonByClass", "Tenon, by `inScope` and class"),
          Map.entry("TenonWrapped", "Tenon, confined and then wrapped"),
          Map.entry("TenonIntercepted", "Tenon, with an interceptor"),
          Map.entry("TenonTraced", "Tenon, with OpenTelemetry"),
          Map.entry("TenonInChild", "Tenon, in a child scope"));

  private static Work timed(String suite, String name, String title) {
    return new Work(suite, name, title, "ns");
  }

  static String display(String contender) {
    return NAMES.getOrDefault(contender, contender);
  }

  boolean higherIsBetter() {
    return unit.equals("req/s");
  }
}
