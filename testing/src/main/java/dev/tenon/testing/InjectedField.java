package dev.tenon.testing;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.Types;
import jakarta.inject.Provider;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * An {@code @Inject} field of a test. It takes a service, a {@code Provider} of one, or an {@code
 * Optional}.
 */
record InjectedField(Object test, Field field) {
  static List<InjectedField> unsetIn(ExtensionContext context) {
    List<InjectedField> unset = new ArrayList<>();
    for (Object test : context.getRequiredTestInstances().getAllInstances()) {
      for (Field field : fieldsOf(test.getClass())) {
        if (ReflectionSupport.tryToReadFieldValue(field, test)
            .toOptional()
            .filter(value -> !isZero(field, value))
            .isEmpty()) {
          unset.add(new InjectedField(test, field));
        }
      }
    }
    return unset;
  }

  static List<Field> fieldsOf(Class<?> test) {
    return ReflectionSupport.findFields(
        test,
        field -> KnownAnnotation.INJECT.findIn(field.getAnnotations()) != null,
        HierarchyTraversalMode.TOP_DOWN);
  }

  static void refuseMethods(Class<?> test) {
    for (Method method :
        ReflectionSupport.findMethods(
            test,
            each -> KnownAnnotation.INJECT.findIn(each.getAnnotations()) != null,
            HierarchyTraversalMode.TOP_DOWN)) {
      throw new ExtensionConfigurationException(
          "TenonExtension does not call the @Inject method "
              + test.getSimpleName()
              + "."
              + method.getName()
              + ". Mark it @BeforeEach, or use an @Inject field.");
    }
  }

  private static boolean isZero(Field field, Object value) {
    return value.equals(zeroOf(field));
  }

  private static @Nullable Object zeroOf(Field field) {
    return Array.get(Array.newInstance(field.getType(), 1), 0);
  }

  boolean isOptional() {
    return field.getType() == Optional.class;
  }

  boolean isProvider() {
    return field.getType() == Provider.class;
  }

  /** Returns the key of the service, without a wrapper. */
  Key<?> service() {
    Type wrapped =
        isOptional() || isProvider() ? Types.unwrap(field.getGenericType(), field.getType()) : null;
    return TestParameters.key(
        wrapped != null ? wrapped : field.getGenericType(), field.getAnnotations());
  }

  void set(@Nullable Object value) {
    if (Modifier.isStatic(field.getModifiers())) {
      throw new ExtensionConfigurationException(
          describe("is static, but each test has its own container. Make it an instance field"));
    }
    try {
      field.setAccessible(true);
      field.set(test, value);
    } catch (IllegalAccessException e) {
      throw new ExtensionConfigurationException("Cannot set " + field + ".", e);
    }
  }

  /** The object may serve another test. */
  void clear() {
    set(zeroOf(field));
  }

  /** Refuses a field that nothing has set by the time the test begins, unless it may stay empty. */
  void refuseUnset() {
    Annotation inject = requireNonNull(KnownAnnotation.INJECT.findIn(field.getAnnotations()));
    if (!KnownAnnotation.isOptional(inject)) {
      throw new ExtensionConfigurationException(
          describe(
              "is not set, since nothing is registered for "
                  + service()
                  + ". Register it, or remove @Inject"));
    }
  }

  private String describe(String what) {
    return "The @Inject field "
        + field.getDeclaringClass().getSimpleName()
        + "."
        + field.getName()
        + " "
        + what
        + ".";
  }
}
