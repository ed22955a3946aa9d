package dev.tenon.servlet.internal.request;

import jakarta.servlet.ServletRequest;
import java.io.IOException;
import java.io.UnsupportedEncodingException;
import java.nio.charset.CharacterCodingException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Tells a body that did not arrive whole from a request that the server only declined to parse. */
final class BodyReadFailures {
  /** Tomcat 10 reports a failure of {@code getParameter} here, and does not throw it. */
  private static final String TOMCAT_REASON = "org.apache.catalina.parameter_parse_failed_reason";

  private static final int MAX_CAUSES = 16;

  private BodyReadFailures() {}

  static boolean isTruncated(Throwable failure) {
    Throwable root = failure;
    for (int i = 0; i < MAX_CAUSES && root.getCause() != null; i++) {
      root = root.getCause();
    }
    return root instanceof TimeoutException || (root instanceof IOException && !isRefusal(root));
  }

  // Tomcat's exceptions for a wrong content type and for its limits are IOExceptions too.
  private static boolean isRefusal(Throwable failure) {
    return failure instanceof CharacterCodingException
        || failure instanceof UnsupportedEncodingException
        || failure
            .getClass()
            .getPackageName()
            .equals("org.apache.tomcat.util.http.fileupload.impl");
  }

  /** The failure that the server met while it read a form and did not throw, or null. */
  static @Nullable IOException unreported(ServletRequest request) {
    String reason = String.valueOf(request.getAttribute(TOMCAT_REASON));
    return reason.equals("CLIENT_DISCONNECT")
            || reason.equals("IO_ERROR")
            || reason.equals("REQUEST_BODY_INCOMPLETE")
        ? new IOException("The form was cut short.")
        : null;
  }
}
