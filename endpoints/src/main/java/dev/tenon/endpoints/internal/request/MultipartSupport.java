package dev.tenon.endpoints.internal.request;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;

/**
 * Tells the reasons apart for which {@code getParts} fails. The Servlet API gives a missing
 * configuration and an exceeded limit the same exception type, and servers wrap it in their own.
 */
final class MultipartSupport {
  private static final String JETTY_CONFIG = "org.eclipse.jetty.multipartConfig";

  private MultipartSupport() {}

  static boolean isConfigured(HttpServletRequest request, Exception failure) {
    if (request.getServletContext().getClass().getName().startsWith("org.eclipse.jetty.")) {
      return request.getAttribute(JETTY_CONFIG) != null;
    }
    return failure.getClass() != IllegalStateException.class
        || failure.getCause() != null
        || !isUnread(request);
  }

  // Tomcat throws the same for too much text, but only after it has read past the first boundary.
  private static boolean isUnread(HttpServletRequest request) {
    try {
      return request.getInputStream().read() == '-';
    } catch (IOException | IllegalStateException alreadyRead) {
      return false;
    }
  }

  static boolean isPastLimit(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String type = root.getClass().getSimpleName();
    return root instanceof IllegalStateException
        || type.endsWith("LimitExceededException")
        || type.endsWith("TooLargeException");
  }
}
