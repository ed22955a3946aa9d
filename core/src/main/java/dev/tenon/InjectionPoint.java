package dev.tenon;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;

/**
 * A parameter or field that a {@link ValueSupplier} fills. Each is equal only to itself, and its
 * {@code toString()} says where it is.
 */
public interface InjectionPoint {
  /** Returns the declared type, with type variables replaced. A primitive stays primitive. */
  Type type();

  /** Returns the {@link Parameter} or {@link Field}, which holds the annotations. */
  AnnotatedElement element();

  /** Returns the class being built, or the class of the object whose method is called. */
  Class<?> owner();
}
