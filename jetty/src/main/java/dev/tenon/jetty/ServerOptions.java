package dev.tenon.jetty;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds the settings of a server's builder. */
final class ServerOptions {
  String host = "127.0.0.1";
  @Nullable Integer port;
  final List<String> origins = new ArrayList<>();
  final List<StaticFolder> folders = new ArrayList<>();
  String pathPrefix = "";
  @Nullable TlsSupport tls;
  boolean accessLog;
  boolean sessions;
  boolean gzip;
  boolean virtualThreads;
  boolean behindProxy;
  Duration bodyTimeout = Duration.ofSeconds(30);
  @Nullable Long maxBufferedBytes;
  Duration stopTimeout = Duration.ofSeconds(20);
  final List<TenonServer.JettyHook> hooks = new ArrayList<>();
}
