package dev.tenon.testing;

import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.ReflectionSupport;

/** A {@link Replace} field, and the value that it had when the container was built. */
record ReplacedField(Object test, Field field, Object value) {
  /** Outer classes and superclasses first, since the last override of a key wins. */
  static List<ReplacedField> allOf(ExtensionContext context) {
    List<ReplacedField> all = new ArrayList<>();
    for (Object test : context.getRequiredTestInstances().getAllInstances()) {
      for (Field field : AnnotationSupport.findAnnotatedFields(test.getClass(), Replace.class)) {
        Object value = read(test, field);
        if (value == null) {
          throw configurationError(field, "is null");
        }
        all.add(new ReplacedField(test, field, value));
      }
    }
    return all;
  }

  static boolean anyUnset(ExtensionContext context) {
    return context.getRequiredTestInstances().getAllInstances().stream()
        .anyMatch(
            test ->
                AnnotationSupport.findAnnotatedFields(test.getClass(), Replace.class).stream()
                    .anyMatch(field -> read(test, field) == null));
  }

  @SuppressWarnings("unchecked") // The value comes from a field of the key's type.
  void applyTo(ContainerBuilder services) {
    services.overrideInstance((Key<Object>) key(), value);
  }

  Key<?> key() {
    return TestParameters.key(field.getGenericType(), field.getAnnotations());
  }

  ExtensionConfigurationException conflictWith(Key<?> shared) {
    return new ExtensionConfigurationException(
        "The @Replace field "
            + field.getDeclaringClass().getSimpleName()
            + "."
            + field.getName()
            + " would not reach "
            + shared
            + ", which depends on it and is shared. Stop sharing that, or override "
            + key()
            + " in the extension's builder.");
  }

  void checkUnchanged() {
    Object now = read(test, field);
    if (field.getType().isPrimitive() ? !value.equals(now) : value != now) {
      throw configurationError(field, "was assigned after the container had taken its value");
    }
  }

  private static @Nullable Object read(Object test, Field field) {
    return ReflectionSupport.tryToReadFieldValue(field, test)
        .getOrThrow(
            cause -> new ExtensionConfigurationException("Cannot read " + field + ".", cause));
  }

  private static ExtensionConfigurationException configurationError(Field field, String what) {
    return new ExtensionConfigurationException(
        "The @Replace field "
            + field.getDeclaringClass().getSimpleName()
            + "."
            + field.getName()
            + " "
            + what
            + ". Set it where it is declared, or before any method takes a service. A @Mock needs @ExtendWith(MockitoExtension.class).");
  }
}
