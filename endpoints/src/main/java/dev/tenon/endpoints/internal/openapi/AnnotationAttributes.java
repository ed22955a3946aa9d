package dev.tenon.endpoints.internal.openapi;

import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;

/** Reads annotations whose types are not known here. */
final class AnnotationAttributes {
  private AnnotationAttributes() {}

  /** Null if there is no such attribute. */
  static @Nullable Object get(Annotation annotation, String name) {
    try {
      return annotation.annotationType().getMethod(name).invoke(annotation);
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }
}
