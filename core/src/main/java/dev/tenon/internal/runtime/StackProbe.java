package dev.tenon.internal.runtime;

/**
 * Finds out whether the stack has room, before work that must not be cut short. A class whose
 * initializer overflows stays broken for the life of the JVM.
 */
public final class StackProbe {
  /** Some 40 KiB when this class is compiled, and three times that before. */
  private static final int FRAMES = 400;

  private static final int FEW_FRAMES = 48;

  private StackProbe() {}

  public static boolean hasRoom() {
    try {
      requireRoom();
      return true;
    } catch (StackOverflowError full) {
      return false;
    }
  }

  public static void requireRoom() {
    require(FRAMES);
  }

  /** A cheaper check, for where a full stack is merely possible. */
  public static void requireSomeRoom() {
    require(FEW_FRAMES);
  }

  /**
   * Throws if a teardown step that overflowed may have lacked room. It asks for less than {@link
   * #hasRoom}.
   */
  static void requireRoomForStep() {
    require(FRAMES / 2);
  }

  private static void require(int frames) {
    if (descend(frames, 1, 1, 1, 1, 1, 1, 1, 1) == 0) {
      throw new AssertionError("A product of odd numbers is odd.");
    }
  }

  // The values are used after the call, so that even a compiled frame has to hold them.
  private static long descend(
      int frames, long a, long b, long c, long d, long e, long f, long g, long h) {
    return frames == 0
        ? 1
        : descend(frames - 1, b, c, d, e, f, g, h, a + 2) * a * b * c * d * e * f * g * h;
  }
}
