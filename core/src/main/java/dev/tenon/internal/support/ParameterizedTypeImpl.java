package dev.tenon.internal.support;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A parameterized type, equal to the JDK's own. */
final class ParameterizedTypeImpl implements ParameterizedType {
  private final @Nullable Type owner;
  private final Class<?> raw;
  private final Type[] arguments;

  ParameterizedTypeImpl(@Nullable Type owner, Class<?> raw, Type[] arguments) {
    this.owner = owner;
    this.raw = raw;
    this.arguments = arguments;
  }

  @Override
  public Type[] getActualTypeArguments() {
    return arguments.clone();
  }

  @Override
  public Type getRawType() {
    return raw;
  }

  @Override
  public @Nullable Type getOwnerType() {
    return owner;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ParameterizedType type
        && raw.equals(type.getRawType())
        && Objects.equals(owner, type.getOwnerType())
        && Arrays.equals(arguments, type.getActualTypeArguments());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(arguments) ^ Objects.hashCode(owner) ^ raw.hashCode();
  }

  @Override
  public String toString() {
    return Types.name(this);
  }
}
