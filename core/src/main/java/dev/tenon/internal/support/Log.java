package dev.tenon.internal.support;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** Writes to the {@link System.Logger} of one of Tenon's modules. */
public enum Log {
  CORE("dev.tenon"),
  SERVLET("dev.tenon.servlet"),
  ENDPOINTS("dev.tenon.endpoints"),
  JETTY("dev.tenon.jetty"),
  PERSISTENCE("dev.tenon.persistence");

  private final String loggerName;

  Log(String loggerName) {
    this.loggerName = loggerName;
  }

  public boolean isDebugOn() {
    return System.getLogger(loggerName).isLoggable(Level.DEBUG);
  }

  public void debug(String message) {
    debug(message, null);
  }

  public void debug(String message, @Nullable Throwable cause) {
    System.getLogger(loggerName).log(Level.DEBUG, message, cause);
  }

  public void warn(String message) {
    warn(message, null);
  }

  public void warn(String message, @Nullable Throwable cause) {
    report(Level.WARNING, message, cause);
  }

  public void error(String message) {
    error(message, null);
  }

  public void error(String message, @Nullable Throwable cause) {
    report(Level.ERROR, message, cause);
  }

  // While the JVM exits, java.util.logging has dropped its handlers.
  private void report(Level level, String message, @Nullable Throwable cause) {
    System.getLogger(loggerName).log(level, message, cause);
    if (isJvmExiting() && hasLostHandlers()) {
      System.err.println(level + ": " + message + (cause == null ? "" : " " + cause));
    }
  }

  // A TenonServer keeps them until it has stopped.
  private static boolean hasLostHandlers() {
    try {
      return java.util.logging.Logger.getLogger("").getHandlers().length == 0;
    } catch (LinkageError withoutThatModule) {
      return false;
    }
  }

  private static boolean isJvmExiting() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException exiting) {
      return true;
    }
  }
}
