package dev.tenon.jetty.internal;

import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/** Writes an SLF4J logger's records to the {@code java.util.logging} logger of its name. */
final class JulLogger extends LegacyAbstractLogger {
  private static final long serialVersionUID = 1L;

  // The superclass looks a deserialized logger up again.
  private final transient Logger target;

  JulLogger(String name) {
    this.name = name;
    this.target = Logger.getLogger(name.equalsIgnoreCase(ROOT_LOGGER_NAME) ? "" : name);
  }

  @Override
  public boolean isTraceEnabled() {
    return target.isLoggable(Level.FINEST);
  }

  @Override
  public boolean isDebugEnabled() {
    return target.isLoggable(Level.FINE);
  }

  @Override
  public boolean isInfoEnabled() {
    return target.isLoggable(Level.INFO);
  }

  @Override
  public boolean isWarnEnabled() {
    return target.isLoggable(Level.WARNING);
  }

  @Override
  public boolean isErrorEnabled() {
    return target.isLoggable(Level.SEVERE);
  }

  @Override
  protected @Nullable String getFullyQualifiedCallerName() {
    return null;
  }

  @Override
  protected void handleNormalizedLoggingCall(
      org.slf4j.event.Level level,
      @Nullable Marker marker,
      String pattern,
      Object @Nullable [] arguments,
      @Nullable Throwable thrown) {
    Level own =
        switch (level) {
          case TRACE -> Level.FINEST;
          case DEBUG -> Level.FINE;
          case INFO -> Level.INFO;
          case WARN -> Level.WARNING;
          case ERROR -> Level.SEVERE;
        };
    LogRecord record = new LogRecord(own, MessageFormatter.basicArrayFormat(pattern, arguments));
    record.setLoggerName(name);
    record.setThrown(thrown);
    StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .skip(1)
                    .filter(frame -> !frame.getClassName().startsWith("org.slf4j."))
                    .findFirst())
        .ifPresent(
            caller -> {
              record.setSourceClassName(caller.getClassName());
              record.setSourceMethodName(caller.getMethodName());
            });
    target.log(record);
  }
}
