package dev.tenon.servlet.internal.server;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Makes Jetty's cache of header values heed letter case. By default, {@code Bearer ABC} arrives as
 * the {@code Bearer abc} that came earlier on its connection, which behind a proxy is another
 * user's. By reflection, as the adapter cannot name Jetty.
 *
 * <p>A connection keeps the setting with which it was opened. So on a connector that was already
 * accepting when it was corrected, the older connections serve at most their first request.
 */
public final class JettyHeaderCache {
  private final Class<?> httpFactoryType;
  private final Method connectionOfRequest;
  private final Method configurationOf;
  private final Method isCaseSensitive;
  private final Method connectionOf;
  private final Method openedAt;
  private final Method requestCount;
  private final ClassValue<Method> coreRequestOf =
      new ClassValue<>() {
        @Override
        protected Method computeValue(Class<?> type) {
          try {
            return type.getMethod("getRequest");
          } catch (NoSuchMethodException e) {
            throw cannotCorrect(e);
          }
        }
      };

  /**
   * When a running connector was last corrected, by the clock that Jetty's connections use. It is
   * an attribute of the server, since its applications share the connectors.
   */
  private final AtomicLong correctedAt;

  /** Corrects the connectors that the context's server has now. */
  public JettyHeaderCache(ServletContext context) {
    try {
      ClassLoader jetty = context.getClass().getClassLoader();
      httpFactoryType = jetty.loadClass("org.eclipse.jetty.server.HttpConnectionFactory");
      connectionOfRequest =
          jetty.loadClass("org.eclipse.jetty.server.Request").getMethod("getConnectionMetaData");
      configurationOf = connectionOfRequest.getReturnType().getMethod("getHttpConfiguration");
      isCaseSensitive = configurationOf.getReturnType().getMethod("isHeaderCacheCaseSensitive");
      connectionOf = connectionOfRequest.getReturnType().getMethod("getConnection");
      openedAt = connectionOf.getReturnType().getMethod("getCreatedTimeStamp");
      requestCount = connectionOf.getReturnType().getMethod("getMessagesIn");
      Object server = call(call(context, "getContextHandler"), "getServer");
      correctedAt = sharedTime(server);
      for (Object connector : (Object[]) call(server, "getConnectors")) {
        correctConnector(connector);
      }
    } catch (ReflectiveOperationException e) {
      throw cannotCorrect(e);
    }
  }

  private static AtomicLong sharedTime(Object server) throws ReflectiveOperationException {
    String name = JettyHeaderCache.class.getName();
    synchronized (server) {
      if (server.getClass().getMethod("getAttribute", String.class).invoke(server, name)
          instanceof AtomicLong known) {
        return known;
      }
      AtomicLong time = new AtomicLong(Long.MIN_VALUE);
      server
          .getClass()
          .getMethod("setAttribute", String.class, Object.class)
          .invoke(server, name, time);
      return time;
    }
  }

  private void correctConnector(Object connector) throws ReflectiveOperationException {
    for (Object factory : (Collection<?>) call(connector, "getConnectionFactories")) {
      if (httpFactoryType.isInstance(factory)) {
        correct(call(factory, "getHttpConfiguration"), (Boolean) call(connector, "isRunning"));
      }
    }
  }

  private void correct(Object configuration, boolean running) throws ReflectiveOperationException {
    synchronized (correctedAt) {
      if ((Boolean) isCaseSensitive.invoke(configuration)) {
        return;
      }
      // Until the time is known, a request that sees the new setting distrusts its connection.
      long earlier = correctedAt.getAndSet(Long.MAX_VALUE);
      isCaseSensitive
          .getDeclaringClass()
          .getMethod("setHeaderCacheCaseSensitive", boolean.class)
          .invoke(configuration, true);
      correctedAt.set(running ? System.currentTimeMillis() : earlier);
    }
  }

  /** Returns whether a request's headers are as sent. If they may not be, it has answered 503. */
  public boolean admit(HttpServletRequest request, HttpServletResponse response) {
    ServletRequest own = request;
    while (own instanceof ServletRequestWrapper wrapper) {
      own = wrapper.getRequest();
    }
    try {
      Object details = connectionOfRequest.invoke(coreRequestOf.get(own.getClass()).invoke(own));
      Object configuration = configurationOf.invoke(details);
      if (!(Boolean) isCaseSensitive.invoke(configuration) && isHttp1(request)) {
        // Its connector was added after the start.
        correct(configuration, /* running= */ true);
      }
      if (correctedAt.get() == Long.MIN_VALUE || !isHttp1(request)) {
        return true;
      }
      Object connection = connectionOf.invoke(details);
      if ((Long) openedAt.invoke(connection) > correctedAt.get()) {
        return true;
      }
      response.setHeader("Connection", "close");
      if ((Long) requestCount.invoke(connection) <= 1) {
        return true;
      }
      response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
      response.setHeader("Retry-After", "0");
      return false;
    } catch (ReflectiveOperationException e) {
      throw cannotCorrect(e);
    }
  }

  /** Later versions of HTTP have no such cache. */
  private static boolean isHttp1(HttpServletRequest request) {
    return request.getProtocol().startsWith("HTTP/1");
  }

  private static Object call(Object target, String method) throws ReflectiveOperationException {
    return target.getClass().getMethod(method).invoke(target);
  }

  private static IllegalStateException cannotCorrect(ReflectiveOperationException cause) {
    return new IllegalStateException(
        "This Jetty's header cache cannot be made case-sensitive, so a request could arrive with another's token. Use Jetty 12, with ee10 or ee11.",
        cause);
  }
}
