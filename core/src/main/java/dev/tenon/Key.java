package dev.tenon;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Names a service: a type and at most one qualifier. For a generic type, write {@code new
 * Key<List<User>>() {}}.
 *
 * <p>A primitive and its box are one key. Otherwise types match exactly: {@code List<? extends
 * User>}, {@code List<User>} and {@code List} are three keys. Qualifiers match by type and
 * attribute values.
 *
 * @param <T> the type of service
 */
public class Key<T> {
  private final Type type;
  private final @Nullable QualifierValue qualifier;
  private final int hash;

  /**
   * Creates the key of the type argument that a direct subclass gives.
   *
   * @throws IllegalArgumentException if there is none, or it contains a type variable
   */
  protected Key() {
    if (!(getClass().getGenericSuperclass() instanceof ParameterizedType parent)
        || parent.getRawType() != Key.class) {
      throw new IllegalArgumentException(
          "A key needs its type argument: write new Key<List<User>>() {}.");
    }
    this.type = checked(parent.getActualTypeArguments()[0]);
    this.qualifier = null;
    this.hash = type.hashCode();
  }

  private Key(Type type, @Nullable QualifierValue qualifier) {
    this.type = type;
    this.qualifier = qualifier;
    this.hash = type.hashCode() + 31 * Objects.hashCode(qualifier);
  }

  /** Returns the unqualified key of a class. */
  public static <T> Key<T> of(Class<T> type) {
    return new Key<>(checked(type), null);
  }

  /**
   * Returns the unqualified key of a type found by reflection.
   *
   * @throws IllegalArgumentException if the type contains a type variable
   */
  public static Key<?> of(Type type) {
    return new Key<>(checked(type), null);
  }

  /** Returns the key of a class under a qualifier, as {@link #qualifiedBy(Class)} does. */
  public static <T> Key<T> of(Class<T> type, Class<? extends Annotation> qualifier) {
    return of(type).qualifiedBy(qualifier);
  }

  /** Returns the key of a class under {@code @Named(name)}. */
  public static <T> Key<T> named(Class<T> type, String name) {
    return of(type).named(name);
  }

  /** Returns the key of this type under {@code @Named(name)}, in place of any other qualifier. */
  public final Key<T> named(String name) {
    return new Key<>(type, QualifierValue.named(requireNonNull(name, "name")));
  }

  /**
   * Returns the key of this type under a qualifier whose attributes, if any, have their defaults.
   *
   * @throws IllegalArgumentException if it is not a {@code @Qualifier} with run-time retention, or
   *     an attribute has no default
   */
  public final Key<T> qualifiedBy(Class<? extends Annotation> qualifier) {
    return new Key<>(type, QualifierValue.of(requireNonNull(qualifier, "qualifier"), null));
  }

  /**
   * Returns the key of this type under a qualifier with these attribute values.
   *
   * @throws IllegalArgumentException if it is not a {@code @Qualifier} with run-time retention
   */
  public final Key<T> qualifiedBy(Annotation qualifier) {
    return new Key<>(
        type,
        QualifierValue.of(requireNonNull(qualifier, "qualifier").annotationType(), qualifier));
  }

  /** Returns the key of another type under this key's qualifier. */
  public final Key<?> withType(Type other) {
    return new Key<>(checked(other), qualifier);
  }

  /** Returns the type, with a primitive replaced by its box. */
  public final Type type() {
    return type;
  }

  /** Returns the class of the type, without type arguments. */
  public final Class<?> rawType() {
    return Types.raw(type);
  }

  /** Returns whether this key has a qualifier. */
  public final boolean isQualified() {
    return qualifier != null;
  }

  /** Returns whether {@code other} is a key with an equal type and qualifier. */
  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Key<?> key
        && type.equals(key.type)
        && Objects.equals(qualifier, key.qualifier);
  }

  /** Returns a hash of the type and qualifier. */
  @Override
  public final int hashCode() {
    return hash;
  }

  /** Returns the key as source code would show it, without packages. Not for parsing. */
  @Override
  public final String toString() {
    return qualifier == null ? Types.name(type) : qualifier + " " + Types.name(type);
  }

  private static Type checked(Type type) {
    if (requireNonNull(type, "type") instanceof Class<?> plain) {
      return Types.box(plain);
    }
    if (Types.hasVariable(type)) {
      throw new IllegalArgumentException(
          Types.name(type) + " cannot be a key: a type variable is unknown at run time.");
    }
    return Types.resolve(type, Map.of());
  }
}
