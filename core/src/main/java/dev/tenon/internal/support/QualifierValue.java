package dev.tenon.internal.support;

import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A qualifier's type and attribute values, whether they came from an annotation or from code. */
public final class QualifierValue {
  private final Class<? extends Annotation> type;
  private final Map<String, Object> attributes;

  private QualifierValue(Class<? extends Annotation> type, Map<String, Object> attributes) {
    this.type = type;
    this.attributes = attributes;
  }

  public static QualifierValue named(String name) {
    return new QualifierValue(Named.class, Map.of("value", name));
  }

  /** Reads the attributes from {@code annotation}, or takes their defaults if it is null. */
  public static QualifierValue of(
      Class<? extends Annotation> type, @Nullable Annotation annotation) {
    if (annotation instanceof Named named) {
      return named(named.value());
    }
    if (annotation != null && KnownAnnotation.of(annotation) == KnownAnnotation.NAMED) {
      return named(String.valueOf(KnownAnnotation.attribute(annotation, "value")));
    }
    Retention retention = type.getAnnotation(Retention.class);
    if (!KnownAnnotation.isQualifier(type)
        || retention == null
        || retention.value() != RetentionPolicy.RUNTIME) {
      throw new IllegalArgumentException(
          "@"
              + type.getSimpleName()
              + " is not a qualifier. Mark it @Qualifier and @Retention(RUNTIME).");
    }
    Map<String, Object> attributes = new TreeMap<>();
    for (Method attribute : type.getDeclaredMethods()) {
      if (Modifier.isAbstract(attribute.getModifiers())) {
        Object value =
            annotation == null
                ? attribute.getDefaultValue()
                : KnownAnnotation.read(annotation, attribute);
        if (value == null) {
          throw new IllegalArgumentException(
              "@"
                  + type.getSimpleName()
                  + " has no default for "
                  + attribute.getName()
                  + ". Pass an instance of it to qualifiedBy.");
        }
        attributes.put(attribute.getName(), comparable(value));
      }
    }
    return new QualifierValue(type, attributes);
  }

  /** The qualifiers among these annotations. */
  public static List<Annotation> among(Annotation[] annotations) {
    List<Annotation> found = new ArrayList<>();
    for (Annotation annotation : annotations) {
      if (KnownAnnotation.isQualifier(annotation)
          && (found.isEmpty() || !areSame(found.get(0), annotation))) {
        found.add(annotation);
      }
    }
    return found;
  }

  /** Whether two annotations are one name, perhaps in the words of two containers. */
  public static boolean areSame(Annotation one, Annotation other) {
    return KnownAnnotation.of(one) == KnownAnnotation.NAMED
        && KnownAnnotation.of(other) == KnownAnnotation.NAMED
        && of(one.annotationType(), one).equals(of(other.annotationType(), other));
  }

  private static Object comparable(Object value) {
    if (!value.getClass().isArray()) {
      return value;
    }
    List<Object> elements = new ArrayList<>();
    for (int i = 0; i < Array.getLength(value); i++) {
      elements.add(Array.get(value, i));
    }
    return elements;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof QualifierValue value
        && type == value.type
        && attributes.equals(value.attributes);
  }

  @Override
  public int hashCode() {
    return type.hashCode() ^ attributes.hashCode();
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "(", ")").setEmptyValue("");
    attributes.forEach(
        (name, value) -> {
          String shown = value instanceof String string ? quote(string) : value.toString();
          text.add(attributes.size() == 1 && name.equals("value") ? shown : name + "=" + shown);
        });
    return "@" + type.getSimpleName() + text;
  }

  /** Quotes text as a Java literal, so that a name cannot add a line to a message or a log. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (Character.isISOControl(c)) {
        quoted.append(String.format("\\u%04x", (int) c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }
}
