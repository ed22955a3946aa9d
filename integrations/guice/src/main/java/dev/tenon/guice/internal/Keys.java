package dev.tenon.guice.internal;

import com.google.inject.ConfigurationException;
import com.google.inject.Key;
import com.google.inject.spi.Message;
import dev.tenon.ContainerBuilder;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts and takes apart Guice's keys. */
final class Keys {
  private Keys() {}

  /**
   * Returns null for a key that no injection point of Tenon's could name, such as that of a set's
   * element.
   */
  static dev.tenon.@Nullable Key<?> toTenon(Key<?> key) {
    Class<? extends Annotation> qualifier = key.getAnnotationType();
    if (isInternal(key)) {
      return null;
    }
    try {
      dev.tenon.Key<?> plain = dev.tenon.Key.of(key.getTypeLiteral().getType());
      if (qualifier == null) {
        return plain;
      }
      return key.hasAttributes()
          ? plain.qualifiedBy(key.getAnnotation())
          : plain.qualifiedBy(qualifier);
    } catch (IllegalArgumentException noEqual) {
      return null;
    }
  }

  /** Returns a key of Tenon's with this name, and with as much of the type as it can have. */
  static dev.tenon.Key<?> named(Key<?> key, String name) {
    dev.tenon.Key<?> plain = toTenon(Key.get(key.getTypeLiteral()));
    return (plain != null ? plain : dev.tenon.Key.of(key.getTypeLiteral().getRawType()))
        .named(name);
  }

  /** Whether Guice made the key up, for a part of a collection. */
  static boolean isInternal(Key<?> key) {
    return key.getAnnotationType() != null
        && key.getAnnotationType().getPackageName().equals("com.google.inject.internal");
  }

  /** Returns the key of a type argument, under the same annotation. */
  static Key<?> argument(Key<?> key) {
    if (!(key.getTypeLiteral().getType() instanceof ParameterizedType generic)) {
      throw new ConfigurationException(
          List.of(
              new Message(key.getTypeLiteral() + " cannot be injected without a type argument.")));
    }
    return key.ofType(generic.getActualTypeArguments()[0]);
  }

  static String name(Key<?> key) {
    if (key.getAnnotationType() == null || isInternal(key)) {
      return key.getTypeLiteral().toString();
    }
    return key.getTypeLiteral()
        + " annotated with "
        + (key.hasAttributes() ? key.getAnnotation() : "@" + key.getAnnotationType().getName());
  }

  @SuppressWarnings("unchecked") // Guice has checked the value against its own key.
  static void addInstance(ContainerBuilder builder, dev.tenon.Key<?> key, Object value) {
    builder.addInstance((dev.tenon.Key<Object>) key, value);
  }
}
