package dev.tenon;

import dev.tenon.internal.assembly.DefaultContainerBuilder;
import dev.tenon.internal.runtime.AbstractContainer;
import java.lang.reflect.Field;

/** Steers what the container otherwise decides for itself. */
final class Internals {
  private Internals() {}

  /** How plans run. */
  enum Tier {
    WALKED(Integer.MAX_VALUE),
    COMPILED(1),
    COMPILED_MIDWAY(20);

    private final int walks;

    Tier(int walks) {
      this.walks = walks;
    }

    ContainerBuilder builder() {
      return new DefaultContainerBuilder().compileAfter(walks);
    }
  }

  /** How many of the next scopes go without a bias. */
  static int pause(Container container) {
    try {
      return (int) pauseField(container).get(bias(container));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("pause", e);
    }
  }

  static void endPause(Container container) {
    try {
      pauseField(container).set(bias(container), 0);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("pause", e);
    }
  }

  private static Object bias(Container container) throws ReflectiveOperationException {
    return open(AbstractContainer.class.getDeclaredField("bias")).get(container);
  }

  private static Field pauseField(Container container) throws ReflectiveOperationException {
    return open(bias(container).getClass().getDeclaredField("pause"));
  }

  private static Field open(Field field) {
    field.setAccessible(true);
    return field;
  }
}
