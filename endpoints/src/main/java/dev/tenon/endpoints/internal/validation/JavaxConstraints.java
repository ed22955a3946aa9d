package dev.tenon.endpoints.internal.validation;

import dev.tenon.endpoints.internal.schema.JavaProperty;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.TypeHierarchy;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.stream.Stream;

/** Refuses the constraints of {@code javax.validation}, which the validator would pass by. */
final class JavaxConstraints {
  private JavaxConstraints() {}

  static void refuseIn(Class<?> owner) {
    for (Class<?> type : TypeHierarchy.supertypes(owner)) {
      if (type.getClassLoader() == null) {
        continue;
      }
      String name = type.getSimpleName();
      refuseOn(type, name);
      for (Field field : type.getDeclaredFields()) {
        refuseOn(field, name + "." + field.getName());
      }
      for (Executable method : type.getDeclaredMethods()) {
        refuseOn(method, name + "." + method.getName() + "()");
      }
      for (Executable constructor : type.getDeclaredConstructors()) {
        for (Parameter parameter : constructor.getParameters()) {
          refuseOn(parameter, "a parameter of " + name + "'s constructor");
        }
      }
    }
  }

  static void refuseOn(AnnotatedElement element, String place) {
    for (Annotation annotation : element.getAnnotations()) {
      Class<?> type = annotation.annotationType();
      // A class that serves both packages has each constraint twice.
      if (KnownAnnotation.isJavaxConstraint(annotation) && !hasJakartaTwin(element, type)) {
        throw new IllegalArgumentException(
            "The constraint @"
                + type.getCanonicalName()
                + " on "
                + place
                + " is for javax.validation, and would not be checked. Use jakarta.validation.");
      }
    }
    AnnotatedType type = JavaProperty.typeOf(element);
    if (type instanceof AnnotatedParameterizedType generic) {
      Stream.of(generic.getAnnotatedActualTypeArguments()).forEach(each -> refuseOn(each, place));
    } else if (type instanceof AnnotatedArrayType array) {
      refuseOn(array.getAnnotatedGenericComponentType(), place);
    }
  }

  private static boolean hasJakartaTwin(AnnotatedElement element, Class<?> old) {
    return Arrays.stream(element.getAnnotations())
        .filter(KnownAnnotation::isConstraint)
        .anyMatch(each -> each.annotationType().getSimpleName().equals(old.getSimpleName()));
  }
}
