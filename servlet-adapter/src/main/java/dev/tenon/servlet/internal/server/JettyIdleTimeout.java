package dev.tenon.servlet.internal.server;

import dev.tenon.internal.support.Log;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Changes the idle time-out of one request. By reflection, as the adapter cannot name Jetty. */
final class JettyIdleTimeout {
  private JettyIdleTimeout() {}

  static void raise(ServletRequest request, long millis) {
    ServletRequest own = request;
    while (own instanceof ServletRequestWrapper wrapper) {
      own = wrapper.getRequest();
    }

    try {
      ClassLoader jetty = own.getClass().getClassLoader();
      Class<?> requestType = Class.forName("org.eclipse.jetty.server.Request", false, jetty);
      Class<?> streamType = Class.forName("org.eclipse.jetty.server.HttpStream", false, jetty);
      Object core = own.getClass().getMethod("getRequest").invoke(own);

      // Offering to wrap the stream is the only way to get it.
      AtomicReference<Object> stream = new AtomicReference<>();
      requestType
          .getMethod("addHttpStreamWrapper", Function.class)
          .invoke(
              core,
              (UnaryOperator<Object>)
                  same -> {
                    stream.set(same);
                    return same;
                  });

      long usual = (Long) streamType.getMethod("getIdleTimeout").invoke(stream.get());
      if (usual > 0 && usual < millis) {
        Method setter = streamType.getMethod("setIdleTimeout", long.class);
        Consumer<@Nullable Throwable> restore = failure -> set(setter, stream.get(), usual);
        requestType
            .getMethod("addCompletionListener", requestType, Consumer.class)
            .invoke(null, core, restore);
        set(setter, stream.get(), millis);
      }
    } catch (ReflectiveOperationException e) {
      Log.SERVLET.debug("Jetty's idle time-out could not be raised.", e);
    }
  }

  private static void set(Method setter, @Nullable Object stream, long millis) {
    try {
      setter.invoke(stream, millis);
    } catch (ReflectiveOperationException e) {
      Log.SERVLET.debug("Jetty's idle time-out could not be set.", e);
    }
  }
}
