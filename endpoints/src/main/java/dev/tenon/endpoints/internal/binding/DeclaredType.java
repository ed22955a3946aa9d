package dev.tenon.endpoints.internal.binding;

import dev.tenon.InjectionPoint;
import dev.tenon.Key;
import dev.tenon.endpoints.HttpException;
import dev.tenon.internal.support.KotlinValueClass;
import dev.tenon.internal.support.PointDetails;
import dev.tenon.internal.support.Types;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A declared type, taken apart: {@code Optional<List<Integer>>} is an optional collection of {@code
 * Integer}.
 *
 * @param wrapped whether it is inside an {@code Optional}
 * @param nullable whether its injection point takes null
 * @param defaulted whether that has a Kotlin default argument, which null selects
 * @param valueClass the Kotlin value class that the type is the erasure of
 */
public record DeclaredType(
    Type type,
    boolean wrapped,
    boolean nullable,
    boolean defaulted,
    @Nullable KotlinValueClass valueClass) {
  public static DeclaredType of(InjectionPoint point) {
    PointDetails details = (PointDetails) point;
    boolean wrapped = Types.raw(point.type()) == Optional.class;
    return new DeclaredType(
        wrapped ? argument(point.type()) : point.type(),
        wrapped,
        details.takesNull(),
        details.hasDefault(),
        details.valueClass());
  }

  static DeclaredType required(Type type) {
    return new DeclaredType(
        type, /* wrapped= */ false, /* nullable= */ false, /* defaulted= */ false, null);
  }

  /** The first type argument, or {@code Object} for a raw type. */
  public static Type argument(Type type) {
    Type argument =
        type instanceof ParameterizedType generic
            ? generic.getActualTypeArguments()[0]
            : Object.class;
    return argument instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : argument;
  }

  /** Whether a request may leave it out. */
  public boolean optional() {
    return wrapped || nullable || defaulted;
  }

  /** The value of an optional one that is left out. */
  @Nullable Object absent() {
    return wrapped && !defaulted ? Optional.empty() : null;
  }

  /** Whether this value stands for the default argument, and so is not checked. */
  boolean selectsDefault(@Nullable Object value) {
    return value == null && defaulted;
  }

  public boolean isCollection() {
    return Types.raw(type) == List.class || Types.raw(type) == Set.class;
  }

  /** The class of each value that the request sends, boxed. */
  public Class<?> element() {
    return Key.of(isCollection() ? argument(type) : type).rawType();
  }

  Object wrap(Object value) {
    return wrapped ? Optional.of(value) : value;
  }

  /** Whether the value passes the {@code init} blocks of its value class, if it has one. */
  boolean accepts(Object value) {
    try {
      if (valueClass != null) {
        var unused = valueClass.construct(value);
      }
      return true;
    } catch (HttpException deliberate) {
      throw deliberate;
    } catch (RuntimeException refused) {
      return false;
    }
  }

  void require(Class<?> expected) {
    if (type != expected) {
      throw new IllegalArgumentException(
          "Declare it as "
              + expected.getSimpleName()
              + " or Optional<"
              + expected.getSimpleName()
              + ">.");
    }
  }
}
