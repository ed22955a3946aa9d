package dev.tenon.endpoints;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A component of a JSON body that may be left out, as in a PATCH. {@code Omittable<@Nullable
 * String>} tells an absent value from null, and {@code Omittable<String>} refuses null. Constraints
 * on the type argument are checked when the value was sent. An absent one is left out of a result.
 * Immutable; two are equal if both are absent or their values are equal.
 *
 * @param <T> the value
 */
public final class Omittable<T extends @Nullable Object> {
  private final boolean present;
  private final @Nullable T value;

  private Omittable(boolean present, @Nullable T value) {
    this.present = present;
    this.value = value;
  }

  /** Returns one that was left out. */
  public static <T extends @Nullable Object> Omittable<T> absent() {
    return new Omittable<>(/* present= */ false, null);
  }

  /** Returns one that was sent, perhaps as null. */
  public static <T extends @Nullable Object> Omittable<T> of(@Nullable T value) {
    return new Omittable<>(/* present= */ true, value);
  }

  /** Returns whether it was sent, even as null. */
  public boolean isPresent() {
    return present;
  }

  /** Returns the value that was sent, even null; or {@code current} if it was left out. */
  @SuppressWarnings("NullAway") // The value is null only where T allows that.
  public T orElse(T current) {
    return present ? value : current;
  }

  /** Returns whether both are absent, or both were sent with equal values. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Omittable<?> that
        && present == that.present
        && Objects.equals(value, that.value);
  }

  /** Returns a hash that agrees with {@link #equals}. */
  @Override
  public int hashCode() {
    return Objects.hash(present, value);
  }

  /** Returns the value, or that there is none. Not for parsing. */
  @Override
  public String toString() {
    return present ? "Omittable[" + value + "]" : "Omittable.absent";
  }
}
