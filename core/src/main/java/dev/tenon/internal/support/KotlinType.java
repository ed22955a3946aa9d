package dev.tenon.internal.support;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A type as Kotlin's source has it.
 *
 * @param className as in {@code com/example/Outer.Inner}; null for a type variable or a star
 */
public record KotlinType(boolean nullable, @Nullable String className, List<KotlinType> arguments) {
  /**
   * Returns the value class that the JVM sees as {@code erased} in a member of {@code owner}, or
   * null.
   */
  public @Nullable KotlinValueClass valueClassBehind(Class<?> erased, Class<?> owner) {
    if (className == null) {
      return null;
    }
    try {
      Class<?> written =
          Class.forName(
              className.replace('.', '$').replace('/', '.'), false, owner.getClassLoader());
      return written == erased ? null : KotlinValueClass.of(written);
    } catch (ClassNotFoundException mappedToTheJdk) {
      return null;
    }
  }
}
