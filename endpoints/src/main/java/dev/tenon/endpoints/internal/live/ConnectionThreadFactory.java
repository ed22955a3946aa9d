package dev.tenon.endpoints.internal.live;

import java.util.concurrent.ThreadFactory;

/** Creates virtual threads where the JDK has them, and daemon threads elsewhere. */
final class ConnectionThreadFactory {
  private static final String NAME = "tenon-connection";

  private final ThreadFactory factory =
      Runtime.version().feature() >= 21 ? virtual() : work -> daemon(work, NAME);

  Thread create(Runnable work) {
    return factory.newThread(work);
  }

  static Thread daemon(Runnable work, String name) {
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setDaemon(true);
    return thread;
  }

  private static ThreadFactory virtual() {
    try {
      Class<?> type = Class.forName("java.lang.Thread$Builder");
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      type.getMethod("name", String.class).invoke(builder, NAME);
      type.getMethod("inheritInheritableThreadLocals", boolean.class).invoke(builder, false);
      return (ThreadFactory) type.getMethod("factory").invoke(builder);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This JDK should have virtual threads.", e);
    }
  }
}
