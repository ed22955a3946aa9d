package dev.tenon.internal.support;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** An array of a generic type, equal to the JDK's own. */
final class GenericArrayTypeImpl implements GenericArrayType {
  private final Type component;

  GenericArrayTypeImpl(Type component) {
    this.component = component;
  }

  @Override
  public Type getGenericComponentType() {
    return component;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GenericArrayType type
        && component.equals(type.getGenericComponentType());
  }

  @Override
  public int hashCode() {
    return component.hashCode();
  }

  @Override
  public String toString() {
    return Types.name(this);
  }
}
