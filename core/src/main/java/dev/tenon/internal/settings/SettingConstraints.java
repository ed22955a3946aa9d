package dev.tenon.internal.settings;

import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.TypeHierarchy;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the Jakarta Validation constraints of a record of settings. It calls the API by
 * reflection, as the core does not depend on it. A violation is described by its annotation, since
 * its message may hold the value.
 */
final class SettingConstraints {
  /** A broken constraint. {@code property} is empty for one on the whole record. */
  record Violation(String property, String constraint) {}

  private static final Set<String> COMMON_ATTRIBUTES = Set.of("message", "groups", "payload");

  private final ClassLoader loader;

  private SettingConstraints(Class<?> type) {
    loader = type.getClassLoader();
  }

  static boolean areOn(Class<?> type) {
    List<AnnotatedElement> places = new ArrayList<>(TypeHierarchy.supertypes(type));
    for (Field field : type.getDeclaredFields()) {
      places.add(field);
      places.add(field.getAnnotatedType());
    }
    places.addAll(List.of(type.getMethods()));
    return places.stream().anyMatch(SettingConstraints::isConstrained);
  }

  /** Returns the constraints of {@code javax.validation}, and those that only a parameter has. */
  static List<Annotation> skippedIn(Constructor<?> canonical) {
    List<Annotation> skipped = new ArrayList<>();
    RecordComponent[] components = canonical.getDeclaringClass().getRecordComponents();
    for (int i = 0; i < components.length; i++) {
      List<Annotation> own = List.of(components[i].getAccessor().getAnnotations());
      for (Annotation annotation : canonical.getParameterAnnotations()[i]) {
        if (KnownAnnotation.isConstraint(annotation) && !own.contains(annotation)) {
          skipped.add(annotation);
        }
      }
      own.stream().filter(KnownAnnotation::isJavaxConstraint).forEach(skipped::add);
    }
    return skipped;
  }

  private static boolean isConstrained(AnnotatedElement place) {
    return Arrays.stream(place.getAnnotations()).anyMatch(KnownAnnotation::isConstraint)
        || (place instanceof AnnotatedParameterizedType generic
            && Arrays.stream(generic.getAnnotatedActualTypeArguments())
                .anyMatch(SettingConstraints::isConstrained));
  }

  /** Throws the validator's own exception inside an {@code InvocationTargetException}. */
  static List<Violation> check(Object settings) throws ReflectiveOperationException {
    return new SettingConstraints(settings.getClass()).violations(settings);
  }

  private List<Violation> violations(Object settings) throws ReflectiveOperationException {
    Object configuration =
        call(
            call(null, "Validation", "byDefaultProvider"),
            "bootstrap.GenericBootstrap",
            "configure");
    // The default one needs an expression language.
    Class<?> interpolator = api("MessageInterpolator");
    api("Configuration")
        .getMethod("messageInterpolator", interpolator)
        .invoke(
            configuration,
            Proxy.newProxyInstance(
                loader, new Class<?>[] {interpolator}, SettingConstraints::noMessage));
    Object factory = call(configuration, "Configuration", "buildValidatorFactory");
    try {
      List<Violation> violations = new ArrayList<>();
      for (Object found :
          (Set<?>)
              api("Validator")
                  .getMethod("validate", Object.class, Class[].class)
                  .invoke(
                      call(factory, "ValidatorFactory", "getValidator"),
                      settings,
                      new Class<?>[0])) {
        Object descriptor = call(found, "ConstraintViolation", "getConstraintDescriptor");
        violations.add(
            new Violation(
                call(found, "ConstraintViolation", "getPropertyPath")
                    .toString()
                    .replaceFirst("[.\\[].*", ""),
                describe(
                    (Annotation)
                        call(descriptor, "metadata.ConstraintDescriptor", "getAnnotation"))));
      }
      violations.sort(Comparator.comparing(Violation::toString));
      return violations;
    } finally {
      var unused = call(factory, "ValidatorFactory", "close");
    }
  }

  private static Object noMessage(Object proxy, Method method, Object[] arguments) {
    return switch (method.getName()) {
      case "equals" -> proxy == arguments[0];
      case "hashCode" -> 0;
      default -> "";
    };
  }

  private static String describe(Annotation constraint) {
    String attributes =
        Arrays.stream(constraint.annotationType().getDeclaredMethods())
            .filter(attribute -> !COMMON_ATTRIBUTES.contains(attribute.getName()))
            .sorted(Comparator.comparing(Method::getName))
            .flatMap(
                attribute -> {
                  Object value = KnownAnnotation.attribute(constraint, attribute.getName());
                  return Objects.deepEquals(value, attribute.getDefaultValue())
                      ? Stream.empty()
                      : Stream.of(
                          attribute.getName()
                              + " = "
                              + (value instanceof Object[] all ? Arrays.toString(all) : value));
                })
            .collect(Collectors.joining(", "))
            .replaceFirst("^value = ", "");
    return "@"
        + constraint.annotationType().getSimpleName()
        + (attributes.isEmpty() ? "" : "(" + attributes + ")");
  }

  private Object call(@Nullable Object receiver, String type, String method)
      throws ReflectiveOperationException {
    return api(type).getMethod(method).invoke(receiver);
  }

  private Class<?> api(String name) throws ClassNotFoundException {
    return Class.forName("jakarta.validation." + name, true, loader);
  }
}
