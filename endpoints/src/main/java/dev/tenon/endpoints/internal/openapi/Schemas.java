package dev.tenon.endpoints.internal.openapi;

import dev.tenon.endpoints.internal.json.Shape;
import dev.tenon.endpoints.internal.values.Constraints;
import jakarta.validation.constraints.*;
import jakarta.validation.constraints.Pattern;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes shapes and constraints as JSON Schema. Each class is written once, and referred to. */
final class Schemas {
  private final ObjectNode components;
  private final Map<Shape, String> names = new HashMap<>();

  Schemas(ObjectNode components) {
    this.components = components;
  }

  ObjectNode of(Shape shape) {
    ObjectNode schema = components.objectNode();
    if (shape.isBean()) {
      return schema.put("$ref", "#/components/schemas/" + define(shape));
    }
    if (shape.kind != null) {
      schema.put("type", shape.kind);
    }
    if (shape.format != null) {
      schema.put("format", shape.format);
    }
    shape.choices.forEach(choice -> schema.withArrayProperty("enum").add(choice));
    if (shape.element != null) {
      // A list that holds itself has no name to refer to.
      schema.set(
          "array".equals(shape.kind) ? "items" : "additionalProperties",
          shape.element == shape ? schema.objectNode() : of(shape.element));
    }
    return schema;
  }

  private String define(Shape shape) {
    String name = names.get(shape);
    if (name != null) {
      return name;
    }
    String base =
        shape
            .type
            .toCanonical()
            .replaceAll("[\\w.$]*[.$]", "")
            .replaceAll("\\W+", "_")
            .replaceAll("_$", "");
    name = base;
    for (int n = 2; components.has(name); n++) {
      name = base + n;
    }
    names.put(shape, name);
    ObjectNode schema = components.putObject(name).put("type", "object");
    for (Shape.Property property : shape.properties) {
      ObjectNode member = of(property.shape());
      property.declaration().forEach(place -> constrain(member, place));
      boolean required =
          property.required() || property.declaration().stream().anyMatch(Schemas::forbidsNull);
      if (required) {
        schema.withArrayProperty("required").add(property.name());
      }
      schema
          .withObjectProperty("properties")
          .set(
              property.name(),
              required || property.shape().type.isPrimitive() ? member : orNull(member));
    }
    return name;
  }

  private static boolean forbidsNull(AnnotatedElement place) {
    return Stream.of(NotNull.class, NotBlank.class, NotEmpty.class)
        .anyMatch(place::isAnnotationPresent);
  }

  private static ObjectNode orNull(ObjectNode schema) {
    ObjectNode either = schema.objectNode();
    either.putArray("anyOf").add(schema).addObject().put("type", "null");
    return either;
  }

  /** Adds the constraints of a parameter, field or type argument. */
  static void constrain(ObjectNode schema, AnnotatedElement place) {
    String type = schema.path("type").asString("");
    String counted =
        type.equals("array") ? "Items" : type.equals("object") ? "Properties" : "Length";
    for (Annotation annotation : place.getAnnotations()) {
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
      } else if (annotation instanceof Pattern pattern) {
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
    if (Constraints.typeOf(place) instanceof AnnotatedParameterizedType generic) {
      AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
      boolean optional = ((ParameterizedType) generic.getType()).getRawType() == Optional.class;
      JsonNode inner =
          optional ? schema : schema.path(type.equals("array") ? "items" : "additionalProperties");
      if (inner instanceof ObjectNode target && arguments.length > 0) {
        constrain(target, arguments[arguments.length - 1]);
      }
    }
  }

  private static void atLeast(ObjectNode schema, String keyword, int count) {
    if (count > schema.path(keyword).asInt(0)) {
      schema.put(keyword, count);
    }
  }
}
