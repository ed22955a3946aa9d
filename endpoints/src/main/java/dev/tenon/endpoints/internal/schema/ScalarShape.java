package dev.tenon.endpoints.internal.schema;

import dev.tenon.endpoints.internal.schema.Shape.Subject;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.type.TypeFactory;

/** The shape of a value whose parts, if it has any, are not described. */
public final class ScalarShape extends Shape {
  /**
   * What is known of such a value.
   *
   * @param format JSON Schema's name for its form
   * @param pattern the pattern of a date that is not ISO-8601
   * @param choices an enum's values
   */
  public record Form(
      JsonType jsonType,
      @Nullable String format,
      @Nullable String pattern,
      List<JsonNode> choices) {
    static Form of(JsonType jsonType) {
      return of(jsonType, null);
    }

    static Form of(JsonType jsonType, @Nullable String format) {
      return new Form(jsonType, format, null, List.of());
    }
  }

  private final Form form;

  ScalarShape(Subject subject, Form form) {
    super(subject);
    this.form = form;
  }

  ScalarShape(Subject subject, JsonType jsonType) {
    this(subject, Form.of(jsonType));
  }

  static Shape anything(JavaType type, Direction direction) {
    return new ScalarShape(new Subject(type, direction), JsonType.ANY);
  }

  static Shape anything(Direction direction) {
    return anything(TypeFactory.unknownType(), direction);
  }

  public Form form() {
    return form;
  }

  @Override
  public JsonType jsonType() {
    return form.jsonType;
  }

  @Override
  public String expectation() {
    if (!form.choices.isEmpty()) {
      return "one of "
          + form.choices.stream()
              .map(choice -> choice.isString() ? choice.asString() : choice.toString())
              .collect(Collectors.joining(", "));
    }
    if (form.pattern != null) {
      return "in the form " + form.pattern;
    }
    String known = ExpectedForms.of(type().getRawClass(), form.jsonType);
    if (known != null) {
      return known;
    }
    if (form.format == null) {
      return super.expectation();
    }
    return "a valid " + form.format + (form.jsonType == JsonType.INTEGER ? " integer" : "");
  }
}
