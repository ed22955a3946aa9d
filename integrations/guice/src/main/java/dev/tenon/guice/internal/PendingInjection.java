package dev.tenon.guice.internal;

/**
 * Injects the members of an object that a module passed, once: at start-up, or before that if
 * something needs it.
 */
final class PendingInjection {
  final ResolvedBinding members;
  private final Object instance;
  private final Interpreter interpreter;
  private boolean started;
  private volatile boolean done;

  PendingInjection(Object instance, ResolvedBinding members, Interpreter interpreter) {
    this.instance = instance;
    this.members = members;
    this.interpreter = interpreter;
  }

  void run() {
    if (!done) {
      runOnce();
    }
  }

  // A member that leads back here gets the object as it is.
  private synchronized void runOnce() {
    if (!started) {
      started = true;
      interpreter.inject(members, instance);
      done = true;
    }
  }
}
