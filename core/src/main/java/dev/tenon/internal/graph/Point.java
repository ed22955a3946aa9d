package dev.tenon.internal.graph;

import dev.tenon.InjectionPoint;
import dev.tenon.Key;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Type;

/**
 * A place that receives a dependency: a parameter, a field, or a position in a factory or a
 * collection.
 */
final class Point implements InjectionPoint {
  private static final Annotation[] NONE = {};

  final Annotation[] annotations;
  private final Type type;
  private final Class<?> owner;
  private final Object place;
  private final int index;

  /** The place is an {@code Executable}, a {@code Field}, or words that describe it. */
  Point(Class<?> owner, Object place, int index, Type type, Annotation[] annotations) {
    this.owner = owner;
    this.place = place;
    this.index = index;
    this.type = type;
    this.annotations = annotations;
  }

  /** A place that reflection knows nothing of, and that no value source sees. */
  static Point described(String words, int index, Key<?> key) {
    return new Point(Object.class, words, index, key.type(), NONE);
  }

  Point with(Annotation[] others) {
    return new Point(owner, place, index, type, others);
  }

  /** Whether it takes null: it has an annotation called Nullable, or Spring's for the same. */
  boolean isNullable() {
    if (place instanceof String || Types.raw(type).isPrimitive()) {
      return false;
    }
    for (Annotation annotation : annotations) {
      if (isNullable(annotation)
          || (place instanceof Executable
              && Mark.of(annotation) == Mark.INJECT
              && Mark.isOptional(annotation))) {
        return true;
      }
    }
    AnnotatedType declared =
        place instanceof Executable executable
            ? executable.getAnnotatedParameterTypes()[index]
            : ((Field) place).getAnnotatedType();
    for (Annotation annotation : declared.getAnnotations()) {
      if (isNullable(annotation)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isNullable(Annotation annotation) {
    return annotation.annotationType().getSimpleName().equals("Nullable");
  }

  @Override
  public Type type() {
    return type;
  }

  @Override
  public AnnotatedElement element() {
    return place instanceof Executable executable
        ? executable.getParameters()[index]
        : (Field) place;
  }

  @Override
  public Class<?> owner() {
    return owner;
  }

  @Override
  public String toString() {
    if (place instanceof Executable executable) {
      return "parameter " + (index + 1) + " of " + Types.signature(executable);
    }
    if (place instanceof Field field) {
      return "field " + Types.name(field.getDeclaringClass()) + "." + field.getName();
    }
    return place.toString().replace("#", Integer.toString(index + 1));
  }
}
