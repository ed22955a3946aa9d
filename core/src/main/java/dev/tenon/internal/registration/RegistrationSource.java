package dev.tenon.internal.registration;

import dev.tenon.ContainerBuilder;
import org.jspecify.annotations.Nullable;

/** Records the line of the user's code that added a registration. */
public final class RegistrationSource {
  // The VM records a Throwable's frames cheaply; they are named only if a message needs them.

  private final @Nullable Throwable frames;
  private final @Nullable Object place;

  /** Records the caller. */
  public RegistrationSource() {
    frames = new Throwable();
    place = null;
  }

  /** Takes a place that was recorded elsewhere, and that names itself. */
  public RegistrationSource(Object place) {
    this.frames = null;
    this.place = place;
  }

  @Override
  public String toString() {
    if (frames == null) {
      return String.valueOf(place);
    }
    StackTraceElement[] stack = frames.getStackTrace();
    for (int i = afterOwnModules(stack); i < stack.length; i++) {
      StackTraceElement frame = stack[i];
      String type = frame.getClassName();
      if (!type.startsWith("dev.tenon.internal.")
          && !type.startsWith("java.")
          && !type.equals(ContainerBuilder.class.getName())) {
        return frame.getFileName() == null
            ? type
            : frame.getFileName() + ":" + frame.getLineNumber();
      }
    }
    return "an unknown place";
  }

  /** What one of Tenon's own modules registers belongs to the line that installed it. */
  private static int afterOwnModules(StackTraceElement[] stack) {
    int start = 0;
    for (int i = 0;
        i < stack.length && stack[i].getClassName().matches("(dev\\.tenon|java)\\..*");
        i++) {
      if (stack[i].getClassName().matches("dev\\.tenon\\.\\w+\\..*")
          && stack[i].getMethodName().equals("configure")) {
        start = i + 1;
      }
    }
    return start;
  }
}
