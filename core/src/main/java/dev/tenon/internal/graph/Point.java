package dev.tenon.internal.graph;

import dev.tenon.InjectionPoint;
import dev.tenon.Key;
import dev.tenon.internal.types.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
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
