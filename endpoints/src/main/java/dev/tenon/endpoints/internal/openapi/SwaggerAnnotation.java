package dev.tenon.endpoints.internal.openapi;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * One of Swagger's annotations, read by name so that their library stays optional. An attribute
 * that the application's version lacks reads as unset.
 */
record SwaggerAnnotation(@Nullable Annotation annotation) {
  private static final String PACKAGE = "io.swagger.v3.oas.annotations";

  /** The last of that name on these places; one with nothing set if there is none. */
  static SwaggerAnnotation on(List<? extends AnnotatedElement> places, String name) {
    List<SwaggerAnnotation> all = all(places, name);
    return all.isEmpty() ? new SwaggerAnnotation(null) : all.get(all.size() - 1);
  }

  /**
   * All of that name, also those that are repeated or held by an annotation of the application's.
   */
  static List<SwaggerAnnotation> all(List<? extends AnnotatedElement> places, String name) {
    List<SwaggerAnnotation> found = new ArrayList<>();
    for (AnnotatedElement place : places) {
      for (Annotation outer : place.getDeclaredAnnotations()) {
        for (Annotation each :
            isSwagger(outer)
                ? new Annotation[] {outer}
                : outer.annotationType().getDeclaredAnnotations()) {
          String simple = each.annotationType().getSimpleName();
          if (isSwagger(each) && simple.equals(name)) {
            found.add(new SwaggerAnnotation(each));
          } else if (isSwagger(each) && simple.equals(name + "s")) {
            found.addAll(new SwaggerAnnotation(each).children("value"));
          }
        }
      }
    }
    return found;
  }

  static boolean isSwagger(Annotation annotation) {
    return annotation.annotationType().getPackageName().startsWith(PACKAGE);
  }

  boolean isPresent() {
    return annotation != null;
  }

  private @Nullable Object get(String attribute) {
    return annotation == null ? null : AnnotationAttributes.get(annotation, attribute);
  }

  String text(String attribute) {
    return Objects.toString(get(attribute), "");
  }

  boolean is(String attribute) {
    return Boolean.TRUE.equals(get(attribute));
  }

  List<String> texts(String attribute) {
    return get(attribute) instanceof String[] texts ? List.of(texts) : List.of();
  }

  Optional<Class<?>> type(String attribute) {
    return get(attribute) instanceof Class<?> type && type != Void.class
        ? Optional.of(type)
        : Optional.empty();
  }

  SwaggerAnnotation child(String attribute) {
    return new SwaggerAnnotation(get(attribute) instanceof Annotation child ? child : null);
  }

  List<SwaggerAnnotation> children(String attribute) {
    return get(attribute) instanceof Annotation[] all
        ? Arrays.stream(all).map(SwaggerAnnotation::new).toList()
        : List.of();
  }

  /** Copies the attributes that are set, where OpenAPI has the same names for them. */
  void copy(ObjectNode target, String... attributes) {
    for (String attribute : attributes) {
      Object value = get(attribute);
      if (value instanceof String text && !text.isEmpty()) {
        target.put(attribute, text);
      } else if (Boolean.TRUE.equals(value)) {
        target.put(attribute, true);
      }
    }
  }
}
