package dev.tenon.endpoints.internal.openapi;

import dev.tenon.endpoints.Omittable;
import dev.tenon.endpoints.internal.schema.JavaProperty;
import jakarta.validation.Constraint;
import jakarta.validation.constraints.*;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import jakarta.validation.groups.Default;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes Jakarta Validation constraints as the keywords of JSON Schema. */
final class ConstraintKeywordMapper {
  private ConstraintKeywordMapper() {}

  /** Adds the constraints of a parameter, field or type argument. */
  static void constrain(ObjectNode whole, AnnotatedElement place) {
    ObjectNode schema =
        whole.at("/anyOf/1/type").asString("").equals("null")
            ? (ObjectNode) whole.at("/anyOf/0")
            : whole;
    String type = schema.path("type").asString("");
    String counted =
        switch (type) {
          case "array" -> "Items";
          case "object" -> "Properties";
          default -> "Length";
        };
    for (Annotation annotation : checked(place)) {
      if (annotation instanceof Min min) {
        schema.put("minimum", min.value());
      } else if (annotation instanceof Max max) {
        schema.put("maximum", max.value());
      } else if (annotation instanceof DecimalMin min) {
        schema.put(min.inclusive() ? "minimum" : "exclusiveMinimum", new BigDecimal(min.value()));
      } else if (annotation instanceof DecimalMax max) {
        schema.put(max.inclusive() ? "maximum" : "exclusiveMaximum", new BigDecimal(max.value()));
      } else if (annotation instanceof Positive || annotation instanceof PositiveOrZero) {
        schema.put(annotation instanceof Positive ? "exclusiveMinimum" : "minimum", 0);
      } else if (annotation instanceof Negative || annotation instanceof NegativeOrZero) {
        schema.put(annotation instanceof Negative ? "exclusiveMaximum" : "maximum", 0);
      } else if (annotation instanceof Pattern pattern && pattern.flags().length == 0) {
        schema.put("pattern", "^(?:" + pattern.regexp() + ")$");
      } else if (annotation instanceof Email) {
        schema.put("format", "email");
      } else if (annotation instanceof NotBlank || annotation instanceof NotEmpty) {
        atLeast(schema, "min" + counted, 1);
      } else if (annotation instanceof Size size) {
        atLeast(schema, "min" + counted, size.min());
        if (size.max() < Integer.MAX_VALUE) {
          schema.put("max" + counted, size.max());
        }
      }
    }
    if (JavaProperty.typeOf(place) instanceof AnnotatedParameterizedType generic) {
      AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
      Type raw = ((ParameterizedType) generic.getType()).getRawType();
      boolean optional = raw == Optional.class || raw == Omittable.class;
      JsonNode inner =
          optional ? schema : schema.path(type.equals("array") ? "items" : "additionalProperties");
      if (inner instanceof ObjectNode target && arguments.length > 0) {
        constrain(target, arguments[arguments.length - 1]);
      }
    }
  }

  static boolean forbidsNull(AnnotatedElement place) {
    return checked(place).stream()
        .anyMatch(
            each ->
                each instanceof NotNull || each instanceof NotBlank || each instanceof NotEmpty);
  }

  /** Only the default group is validated, so another group's constraints promise nothing. */
  private static List<Annotation> checked(AnnotatedElement place) {
    return Arrays.stream(place.getAnnotations())
        .filter(each -> each.annotationType().isAnnotationPresent(Constraint.class))
        .filter(
            each ->
                !(AnnotationAttributes.get(each, "groups") instanceof Class<?>[] groups)
                    || groups.length == 0
                    || List.of(groups).contains(Default.class))
        .toList();
  }

  private static void atLeast(ObjectNode schema, String keyword, int count) {
    if (count > schema.path(keyword).asInt(0)) {
      schema.put(keyword, count);
    }
  }
}
