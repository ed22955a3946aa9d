package dev.tenon.endpoints.internal.routes;

import dev.tenon.Key;
import dev.tenon.endpoints.CheckedBy;
import dev.tenon.endpoints.GrantedScopes;
import dev.tenon.endpoints.Guard;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.Scopes;
import java.lang.annotation.Annotation;
import java.lang.annotation.Repeatable;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A service that is resolved before a handler.
 *
 * @param check what is then done with it
 * @param identity what makes two of them the same, so that it runs once
 */
public record RouteGuard(Key<?> key, Consumer<Object> check, Object identity) {
  public static RouteGuard of(Key<?> key) {
    return new RouteGuard(key, service -> {}, key);
  }

  /**
   * Those that the annotations of a controller or a method ask for, also by being annotated
   * themselves.
   */
  public static List<RouteGuard> on(AnnotatedElement element) {
    if (element.getAnnotations().length == 0) {
      return List.of();
    }
    List<RouteGuard> found = new ArrayList<>();
    collect(element, new HashSet<>(), found);
    return found;
  }

  @SuppressWarnings(
      "unchecked") // A guard of another annotation fails with a ClassCastException, and so refuses.
  private static void collect(
      AnnotatedElement element, Set<Class<?>> seen, List<RouteGuard> found) {
    for (Requires requires : element.getAnnotationsByType(Requires.class)) {
      for (Class<?> type : requires.value()) {
        found.add(of(Key.of(type)));
      }
    }
    for (Annotation annotation : unpacked(element)) {
      if (seen.add(annotation.annotationType())) {
        collect(annotation.annotationType(), seen, found);
      }
      CheckedBy checkedBy = annotation.annotationType().getAnnotation(CheckedBy.class);
      if (annotation instanceof Scopes scopes) {
        found.add(
            new RouteGuard(
                Key.of(GrantedScopes.class),
                granted -> checkScopes(scopes, (GrantedScopes) granted),
                scopes));
      } else if (checkedBy != null) {
        found.add(
            new RouteGuard(
                Key.of(checkedBy.value()),
                guard -> ((Guard<Annotation>) guard).check(annotation),
                annotation));
      }
    }
  }

  /** The element's annotations, with repeated ones taken out of their container. */
  private static List<Annotation> unpacked(AnnotatedElement element) {
    List<Annotation> all = new ArrayList<>();
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      all.add(annotation);
      for (Method attribute : annotation.annotationType().getDeclaredMethods()) {
        Class<?> held = attribute.getReturnType().componentType();
        if (held != null
            && held.isAnnotationPresent(Repeatable.class)
            && held.getAnnotation(Repeatable.class).value() == annotation.annotationType()) {
          all.addAll(
              List.of(element.getDeclaredAnnotationsByType(held.asSubclass(Annotation.class))));
        }
      }
    }
    return all;
  }

  private static void checkScopes(Scopes needed, GrantedScopes granted) {
    if (!Arrays.stream(needed.value()).allMatch(granted::contains)) {
      throw new HttpException(
          403,
          "Not enough permissions",
          Map.of(
              "WWW-Authenticate",
              "Bearer error=\"insufficient_scope\", scope=\""
                  + String.join(" ", needed.value())
                  + "\""));
    }
  }
}
