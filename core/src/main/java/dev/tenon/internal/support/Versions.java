package dev.tenon.internal.support;

/** Refuses a library that is too old, before it causes a linkage error. */
public final class Versions {
  private Versions() {}

  /**
   * Looks for a class that the minimum version added. A manifest would not survive in a fat jar.
   */
  public static void require(String minimum, String addedClass, Class<?> user) {
    if (!isPresent(addedClass, user)) {
      throw tooOld(minimum);
    }
  }

  public static boolean isPresent(String className, Class<?> user) {
    try {
      Class.forName(className, /* initialize= */ false, user.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }

  public static IllegalStateException tooOld(String minimum) {
    return new IllegalStateException(
        "Tenon needs "
            + minimum
            + " or later, but an older version is on the class path. Look for a BOM or a parent POM that sets it.");
  }
}
