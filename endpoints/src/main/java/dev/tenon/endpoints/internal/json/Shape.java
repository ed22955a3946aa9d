package dev.tenon.endpoints.internal.json;

import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedMember;

/** How a Java type looks in JSON. Shapes may refer to each other in a circle. */
public final class Shape {
  /**
   * A member of an object.
   *
   * @param javaName the name that Jakarta Validation reports
   * @param declaration the field or accessor that holds its constraints, if any
   */
  public record Property(
      String name,
      String javaName,
      Shape shape,
      boolean required,
      AnnotatedMember accessor,
      List<AnnotatedElement> declaration) {}

  public final JavaType type;

  /** The JSON Schema type; null for anything. */
  public @Nullable String kind;

  public @Nullable String format;
  public List<String> choices = List.of();

  /** The shape of an array's elements or a map's values. */
  public @Nullable Shape element;

  public final List<Property> properties = new ArrayList<>();

  Shape(JavaType type) {
    this.type = type;
  }

  /** Whether it is an object with members of its own, not a map. */
  public boolean isBean() {
    return "object".equals(kind) && element == null;
  }

  /** What a value must be, in words. */
  public String expectation() {
    if (!choices.isEmpty()) {
      return "one of " + String.join(", ", choices);
    }
    return "a valid "
        + (format != null
            ? format + (format.startsWith("int") ? " integer" : "")
            : kind != null ? kind : "value");
  }
}
