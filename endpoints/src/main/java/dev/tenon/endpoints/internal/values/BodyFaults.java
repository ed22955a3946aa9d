package dev.tenon.endpoints.internal.values;

import dev.tenon.endpoints.internal.json.Json;
import dev.tenon.endpoints.internal.json.Shape;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Finds every place at which a JSON body does not fit its type. */
record BodyFaults(JsonMapper mapper, Problems problems) {
  /** Reports the required members of a bound value that came out null. */
  static void findNulls(Object value, Shape shape, List<Object> loc, Problems problems) {
    if (loc.size() > Json.MAX_DEPTH) {
      return;
    }
    if (value instanceof Optional<?> optional) {
      optional.ifPresent(present -> findNulls(present, shape, loc, problems));
      return;
    }
    for (Shape.Property property : shape.properties) {
      // A computed accessor may fail on the very nulls that are being looked for.
      if (property.declaration().stream().anyMatch(Field.class::isInstance)) {
        visit(
            property.accessor().getValue(value),
            property.shape(),
            property.required(),
            Problems.below(loc, property.name()),
            problems);
      }
    }
    Shape element = shape.element;
    if (element != null) {
      forEach(
          value,
          (step, each) ->
              visit(
                  each,
                  element,
                  element.kind != null && !shape.type.getContentType().isReferenceType(),
                  Problems.below(loc, step),
                  problems));
    }
  }

  private static void visit(
      @Nullable Object value, Shape shape, boolean required, List<Object> loc, Problems problems) {
    if (value != null) {
      findNulls(value, shape, loc, problems);
    } else if (required) {
      problems.missing(loc);
    }
  }

  /** Passes each element of an array, a collection or a map, with its index or key. */
  static void forEach(Object container, BiConsumer<Object, @Nullable Object> action) {
    if (container instanceof Map<?, ?> map) {
      map.forEach((key, value) -> action.accept(String.valueOf(key), value));
    }
    Collection<?> elements =
        container instanceof Object[] array
            ? Arrays.asList(array)
            : container instanceof Collection<?> collection ? collection : List.of();
    int index = 0;
    for (Object element : elements) {
      action.accept(index++, element);
    }
  }

  /** Reports why {@code node} could not be bound, as deep inside it as possible. */
  void explain(JsonNode node, Shape shape, List<Object> loc, JacksonException failure) {
    int before = problems.count();
    Shape element = shape.element;
    if (node.isObject() && shape.isBean()) {
      for (Shape.Property property : shape.properties) {
        JsonNode member = node.get(property.name());
        List<Object> below = Problems.below(loc, property.name());
        if (member != null && !member.isNull()) {
          examine(member, property.shape(), below);
        } else if (property.required()) {
          problems.missing(below);
        }
      }
    } else if (element != null && node.isArray() && "array".equals(shape.kind)) {
      for (int i = 0; i < node.size(); i++) {
        examine(node.get(i), element, Problems.below(loc, i));
      }
    } else if (element != null && node.isObject() && "object".equals(shape.kind)) {
      node.properties()
          .forEach(
              entry -> examine(entry.getValue(), element, Problems.below(loc, entry.getKey())));
    }
    if (problems.count() == before) {
      report(node, shape, loc, failure);
    }
  }

  private void examine(JsonNode node, Shape shape, List<Object> loc) {
    if (problems.isFull()) {
      return;
    }
    try {
      // From text, so that the rules are those of the first attempt: a tree narrows numbers by
      // rules of its own.
      visit(
          mapper.readValue(node.toString(), shape.type), shape, shape.kind != null, loc, problems);
    } catch (JacksonException failure) {
      explain(node, shape, loc, failure);
    }
  }

  private void report(JsonNode node, Shape shape, List<Object> loc, JacksonException failure) {
    if (shape.isBean() && node.isObject()) {
      List<Object> at = new ArrayList<>(loc);
      failure
          .getPath()
          .forEach(
              step ->
                  at.add(
                      step.getPropertyName() != null
                          ? step.getPropertyName()
                          : (Object) step.getIndex()));
      problems.add(
          "value_error",
          at,
          "Input was not accepted as " + shape.type.getRawClass().getSimpleName());
      return;
    }
    String code =
        !shape.choices.isEmpty()
            ? "enum"
            : switch (String.valueOf(shape.kind)) {
              case "integer" -> "int_parsing";
              case "number" -> "float_parsing";
              case "boolean" -> "bool_parsing";
              case "string" -> shape.type.hasRawClass(String.class) ? "string_type" : "value_error";
              case "array" -> "list_type";
              default -> "dict_type";
            };
    problems.add(code, loc, "Input should be " + shape.expectation());
  }
}
