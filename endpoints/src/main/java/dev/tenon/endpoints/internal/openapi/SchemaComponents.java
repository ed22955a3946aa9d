package dev.tenon.endpoints.internal.openapi;

import dev.tenon.endpoints.internal.schema.Direction;
import dev.tenon.endpoints.internal.schema.Shape;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Names the schemas under {@code components}. A type that is both read and written has one where
 * the two agree. Where they differ, the written one keeps the name, and the other ends in {@code
 * Input}.
 */
final class SchemaComponents {
  private static final String WRITTEN = "#/components/schemas/";

  /** Stands for the name of a read schema until it is known whether that differs. */
  private static final String READ = "#/read-schemas/";

  private final ObjectNode written;
  private final ObjectNode read;
  private final Map<Object, String> names = new HashMap<>();
  private final Map<Shape, String> references = new HashMap<>();

  SchemaComponents(ObjectNode schemas) {
    written = schemas;
    read = schemas.objectNode();
  }

  /** The reference to a shape's schema, which {@code define} fills in the first time. */
  String reference(Shape shape, Consumer<ObjectNode> define) {
    String reference = references.get(shape);
    if (reference == null) {
      ObjectNode side = shape.direction() == Direction.INPUT ? read : written;
      // One class can have several shapes on a side, where a property changes how it looks.
      String name = null;
      for (int look = 0; name == null || side.has(name); look++) {
        name =
            names.computeIfAbsent(List.of(shape.type(), look), unused -> unusedName(nameOf(shape)));
      }
      reference = (shape.direction() == Direction.INPUT ? READ : WRITTEN) + name;
      references.put(shape, reference);
      define.accept(side.putObject(name));
    }
    return reference;
  }

  private static String nameOf(Shape shape) {
    String given = SwaggerAnnotation.on(List.of(shape.type().getRawClass()), "Schema").text("name");
    String simple = shape.type().toCanonical().replaceAll("[\\w.$]*[.$]", "");
    return (given.isEmpty()
            ? simple
            : simple.replaceFirst("^[^<]*", Matcher.quoteReplacement(given)))
        .replaceAll("\\W+", "_")
        .replaceAll("_$", "");
  }

  private String unusedName(String base) {
    String name = base;
    for (int n = 2; names.containsValue(name); n++) {
      name = base + n;
    }
    return name;
  }

  /** Names the read schemas, and fixes the references to them throughout the document. */
  void finish(ObjectNode document) {
    Map<String, String> apart = new HashMap<>();
    // A schema also differs if one that it refers to does, so repeat until nothing changes.
    for (int before = -1; before < apart.size(); ) {
      before = apart.size();
      for (String name : read.propertyNames()) {
        if (!apart.containsKey(name)
            && written.has(name)
            && !areEqual(resolve(read.get(name).deepCopy(), apart), written.get(name).deepCopy())) {
          apart.put(name, names.computeIfAbsent(name, unused -> unusedName(name + "Input")));
        }
      }
    }
    read.properties()
        .forEach(
            entry ->
                written.set(apart.getOrDefault(entry.getKey(), entry.getKey()), entry.getValue()));
    resolve(document, apart);
  }

  private static boolean areEqual(JsonNode one, JsonNode other) {
    return required(one).equals(required(other))
        && ((ObjectNode) one).without("required").equals(((ObjectNode) other).without("required"));
  }

  private static Set<JsonNode> required(JsonNode schema) {
    return schema.path("required").valueStream().collect(Collectors.toSet());
  }

  private static JsonNode resolve(JsonNode node, Map<String, String> apart) {
    for (Map.Entry<String, JsonNode> member : node.properties()) {
      if (member.getValue().isString() && member.getValue().asString().startsWith(READ)) {
        String name = member.getValue().asString().substring(READ.length());
        member.setValue(
            JsonNodeFactory.instance.stringNode(WRITTEN + apart.getOrDefault(name, name)));
      }
    }
    node.forEach(child -> resolve(child, apart));
    return node;
  }
}
