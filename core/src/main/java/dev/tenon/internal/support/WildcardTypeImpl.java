package dev.tenon.internal.support;

import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A wildcard type, equal to the JDK's own. */
final class WildcardTypeImpl implements WildcardType {
  private final Type[] upper;
  private final Type[] lower;

  WildcardTypeImpl(Type[] upper, Type[] lower) {
    this.upper = upper;
    this.lower = lower;
  }

  @Override
  public Type[] getUpperBounds() {
    return upper.clone();
  }

  @Override
  public Type[] getLowerBounds() {
    return lower.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WildcardType type
        && Arrays.equals(upper, type.getUpperBounds())
        && Arrays.equals(lower, type.getLowerBounds());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(lower) ^ Arrays.hashCode(upper);
  }

  @Override
  public String toString() {
    return Types.name(this);
  }
}
