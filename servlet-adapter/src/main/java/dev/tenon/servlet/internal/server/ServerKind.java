package dev.tenon.servlet.internal.server;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.tenon.internal.support.Log;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;

/** Where servers differ in a way that the Servlet API cannot be asked about. */
public enum ServerKind {
  JETTY,
  JETTY_12_0,
  TOMCAT,
  UNDERTOW,
  OTHER;

  /** By class name, since administrators mask the server's info. */
  public static ServerKind of(ServletContext context) {
    String type = context.getClass().getName();
    if (type.startsWith("org.eclipse.jetty.")) {
      return context.getServerInfo().contains("/12.0.") ? JETTY_12_0 : JETTY;
    }
    if (type.startsWith("org.apache.catalina.")) {
      return TOMCAT;
    }
    return type.startsWith("io.undertow.") ? UNDERTOW : OTHER;
  }

  /** Whether declaring a length that is written already ends the response, as specified. */
  public boolean endsAtLateLength() {
    return this != JETTY;
  }

  /** Whether the declared length binds even where it is zero, or no body is sent. */
  public boolean enforcesLength() {
    return isJetty();
  }

  /** Whether a response with this status is its headers alone. Jetty sends the body of a 205. */
  public boolean dropsBody(int status) {
    return status == 204 || status == 304 || (status == 205 && !isJetty());
  }

  /** Whether an interim status after the commit is ignored, not refused. */
  public boolean ignoresLateHints() {
    return isJetty();
  }

  /** Whether {@code print} and {@code format} use the response's charset and locale. */
  public boolean printsLikeResponse() {
    return isJetty();
  }

  /** Whether ISO-8859-1 makes two question marks of a surrogate pair. */
  public boolean replacesEachSurrogate() {
    return isJetty();
  }

  /** Whether chunks are asked for by announcing trailers, not by a header. */
  public boolean chunksForTrailers() {
    return this == TOMCAT || this == OTHER;
  }

  /** Whether this is the wrapper by which the server ignores an included servlet's headers. */
  public boolean isIncludeWrapper(ServletResponse response) {
    return response.getClass().getName().equals("org.apache.catalina.core.ApplicationHttpResponse");
  }

  /** Whether a forward ends by unwrapping the response and silencing the server's own object. */
  public boolean suspendsAfterForward() {
    return this == TOMCAT;
  }

  /** Whether {@code sendError} with this status, which is no error, would turn into a 500. */
  public boolean turnsErrorInto500(int status, ServletRequest request) {
    return this == TOMCAT && status < 400 && request.getDispatcherType() == DispatcherType.ASYNC;
  }

  /** Whether request listeners hear of a request's end only after its error page. */
  public boolean endsRequestAfterErrorPage() {
    return this == TOMCAT || this == UNDERTOW;
  }

  /** Whether the server has been asked to send a file as the body, after the dispatch. */
  public boolean sendsFile(ServletRequest request) {
    return this == TOMCAT && request.getAttribute("org.apache.tomcat.sendfile.filename") != null;
  }

  /**
   * Whether a non-blocking write is safe only in a write callback. When one fails on another
   * thread, Tomcat may recycle the response first, and the failure then hits the next connection.
   */
  public boolean writesOnlyInCallbacks() {
    return this == TOMCAT;
  }

  /** Raises the server's idle time-out for one request. Tomcat has no way to. */
  public void allowIdle(ServletRequest request, Duration time) {
    if (isJetty()) {
      JettyIdleTimeout.raise(request, MILLISECONDS.convert(time));
    }
  }

  /** Cuts a response off, where the server would end it normally in spite of an exception. */
  public void abort(ServletResponse response) {
    if (this != UNDERTOW) {
      return;
    }
    ServletResponse own = response;
    while (own instanceof ServletResponseWrapper wrapper) {
      own = wrapper.getResponse();
    }
    try {
      Object exchange = own.getClass().getMethod("getExchange").invoke(own);
      ((Closeable) exchange.getClass().getMethod("getConnection").invoke(exchange)).close();
    } catch (ReflectiveOperationException | IOException e) {
      Log.SERVLET.error("A failed response could not be cut off, so it may look whole.", e);
    }
  }

  public boolean isJetty() {
    return this == JETTY || this == JETTY_12_0;
  }
}
