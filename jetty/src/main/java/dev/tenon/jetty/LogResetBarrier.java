package dev.tenon.jetty;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/**
 * Keeps {@code java.util.logging} working while the JVM exits. Its own exit hook closes each
 * logger's handlers in order and then clears its level. As the first handler of every configured
 * logger, this one holds that hook up until the server has stopped.
 */
final class LogResetBarrier extends Handler {
  private final Future<?> stopped;
  private final List<Logger> loggers = new ArrayList<>();

  private LogResetBarrier(Future<?> stopped) {
    this.stopped = stopped;
    setLevel(Level.OFF);
  }

  static LogResetBarrier install(Future<?> stopped) {
    LogResetBarrier barrier = new LogResetBarrier(stopped);
    LogManager manager = LogManager.getLogManager();
    for (String name : Collections.list(manager.getLoggerNames())) {
      Logger logger = manager.getLogger(name);
      if (logger != null && (logger.getLevel() != null || logger.getHandlers().length > 0)) {
        barrier.putFirstIn(logger);
      }
    }
    return barrier;
  }

  private void putFirstIn(Logger logger) {
    Handler[] others = logger.getHandlers();
    logger.addHandler(this);
    for (Handler other : others) {
      // In this order, another thread's record may be doubled, but is not lost.
      logger.addHandler(other);
      logger.removeHandler(other);
    }
    loggers.add(logger);
  }

  void remove() {
    loggers.forEach(logger -> logger.removeHandler(this));
  }

  @Override
  public void close() {
    // The application may reset its logging at any other time.
    if (Thread.currentThread().getClass().getEnclosingClass() == LogManager.class) {
      try {
        stopped.get();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (ExecutionException e) {
        throw new AssertionError("Failures are the future's value.", e);
      }
    }
  }

  @Override
  public void publish(LogRecord record) {}

  @Override
  public void flush() {}
}
