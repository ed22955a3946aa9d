/** Sets up, starts and stops a Jetty for a Tenon application. */
module dev.tenon.jetty {
  requires transitive dev.tenon.endpoints;
  requires transitive org.eclipse.jetty.ee10.servlet;
  requires java.logging;
  requires org.eclipse.jetty.compression.gzip;
  requires org.eclipse.jetty.compression.server;
  requires org.eclipse.jetty.ee10.websocket.jakarta.server;
  requires org.slf4j;
  requires static org.eclipse.jetty.alpn.server;
  requires static org.eclipse.jetty.http2.server;
  requires static org.jspecify;

  exports dev.tenon.jetty;

  uses org.slf4j.spi.SLF4JServiceProvider;

  provides org.slf4j.spi.SLF4JServiceProvider with
      dev.tenon.jetty.internal.FallbackLogProvider;
}
