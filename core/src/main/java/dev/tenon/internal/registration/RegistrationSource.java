package dev.tenon.internal.registration;

import dev.tenon.ContainerBuilder;

/** Records the line of the user's code that added a registration. */
public final class RegistrationSource {
  // The VM records a Throwable's frames cheaply; they are named only if a message needs them.

  private final Throwable frames = new Throwable();

  @Override
  public String toString() {
    for (StackTraceElement frame : frames.getStackTrace()) {
      String type = frame.getClassName();
      // What one of Tenon's own modules registers belongs to the line that installed it.
      boolean ownModule =
          type.matches("dev\\.tenon\\.\\w+\\..*") && frame.getMethodName().equals("configure");
      if (!ownModule
          && !type.startsWith("dev.tenon.internal.")
          && !type.startsWith("java.")
          && !type.equals(ContainerBuilder.class.getName())) {
        return frame.getFileName() == null
            ? type
            : frame.getFileName() + ":" + frame.getLineNumber();
      }
    }
    return "an unknown place";
  }
}
