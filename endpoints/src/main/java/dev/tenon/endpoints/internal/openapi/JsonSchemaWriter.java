package dev.tenon.endpoints.internal.openapi;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.tenon.endpoints.internal.schema.ContainerShape;
import dev.tenon.endpoints.internal.schema.JsonType;
import dev.tenon.endpoints.internal.schema.ScalarShape;
import dev.tenon.endpoints.internal.schema.Shape;
import dev.tenon.endpoints.internal.schema.ShapeRegistry;
import java.lang.reflect.AnnotatedElement;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes shapes as JSON Schema. Each class is written once, and referred to. */
final class JsonSchemaWriter {
  private final SchemaComponents components;
  private final ShapeRegistry shapes;
  private final JsonMapper mapper;
  private final IgnoredAttributeWarnings ignoredAttributes;

  JsonSchemaWriter(
      SchemaComponents components,
      ShapeRegistry shapes,
      IgnoredAttributeWarnings ignoredAttributes) {
    this.components = components;
    this.shapes = shapes;
    this.mapper = shapes.mapper;
    this.ignoredAttributes = ignoredAttributes;
  }

  ObjectNode of(Shape shape) {
    ignoredAttributes.collect(
        List.of(shape.type().getRawClass()), shape.type().getRawClass().getSimpleName());
    ObjectNode schema = mapper.createObjectNode();
    if (!shape.variants().isEmpty() && shape.type().isJavaLangObject()) {
      union(shape, schema);
    } else if (!shape.variants().isEmpty()) {
      schema.put("$ref", components.reference(shape, named -> union(shape, named)));
    } else if (shape.isBean()) {
      schema.put("$ref", components.reference(shape, named -> bean(shape, named)));
    } else {
      plain(shape, schema);
    }
    return wrapped(schema, shape);
  }

  private void plain(Shape shape, ObjectNode schema) {
    if (shape.jsonType() != JsonType.ANY) {
      schema.put("type", shape.jsonType().keyword());
    }
    if (shape instanceof ContainerShape container) {
      ObjectNode element = of(container.element());
      schema.set(
          shape.jsonType() == JsonType.ARRAY ? "items" : "additionalProperties",
          container.allowsNullElements() ? orNull(element) : element);
    } else if (shape instanceof ScalarShape scalar) {
      ScalarShape.Form form = scalar.form();
      if (form.format() != null) {
        schema.put("format", form.format());
      } else if (form.pattern() != null) {
        schema.put("description", "In the form " + form.pattern());
      }
      form.choices().forEach(choice -> schema.withArrayProperty("enum").add(choice));
    }
  }

  /**
   * A tag that is not a property goes around the value; so does any tag of what is not an object.
   */
  private ObjectNode wrapped(ObjectNode value, Shape shape) {
    Shape.Tag tag = shape.tag();
    ObjectNode schema = mapper.createObjectNode();
    if (tag != null && tag.place() == JsonTypeInfo.As.WRAPPER_OBJECT) {
      schema.put("type", "object").putObject("properties").set(tag.id(), value);
      schema.put("additionalProperties", false).putArray("required").add(tag.id());
      return schema;
    }
    if (tag != null
        && (tag.place() == JsonTypeInfo.As.WRAPPER_ARRAY
            || (tag.isProperty()
                && shape.jsonType() != JsonType.ANY
                && shape.jsonType() != JsonType.OBJECT))) {
      schema
          .put("type", "array")
          .put("minItems", 2)
          .put("maxItems", 2)
          .putArray("prefixItems")
          .add(idOf(tag))
          .add(value);
      return schema;
    }
    return value;
  }

  private ObjectNode idOf(Shape.Tag tag) {
    ObjectNode schema = mapper.createObjectNode().put("type", "string");
    Stream.concat(Stream.of(tag.id()), tag.aliases().stream())
        .distinct()
        .forEach(schema.putArray("enum")::add);
    return schema;
  }

  private void union(Shape shape, ObjectNode schema) {
    boolean tagged =
        shape.variants().stream()
            .allMatch(
                variant -> variant.isBean() && variant.tag() != null && variant.tag().isProperty());
    // Without a tag a value may fit several.
    ArrayNode options = schema.putArray(tagged ? "oneOf" : "anyOf");
    for (Shape variant : shape.variants()) {
      ObjectNode option = of(variant);
      options.add(option);
      Shape.Tag tag = variant.tag();
      if (tagged && tag != null) {
        schema
            .withObjectProperty("discriminator")
            .put("propertyName", tag.property())
            .withObjectProperty("mapping")
            .set(tag.id(), option.get("$ref"));
      }
    }
    SwaggerAnnotationMapper.describeSchema(schema, List.of(shape.type().getRawClass()));
  }

  private void bean(Shape shape, ObjectNode schema) {
    schema.put("type", "object");
    SwaggerAnnotationMapper.describeSchema(schema, List.of(shape.type().getRawClass()));
    Set<String> required = new LinkedHashSet<>();
    for (Shape.Property property : shape.flattenedProperties()) {
      List<AnnotatedElement> places = property.java().declarations();
      ignoredAttributes.collect(
          places, shape.type().getRawClass().getSimpleName() + "." + property.java().name());
      if (!SwaggerAnnotationMapper.isHidden(places)) {
        boolean notNull = places.stream().anyMatch(ConstraintKeywordMapper::forbidsNull);
        if (property.required()
            || (notNull && property.defaultJson() == null && property.nullable())) {
          required.add(property.name());
        }
        schema
            .withObjectProperty("properties")
            .set(property.name(), member(property, property.nullable() && !notNull));
        Shape.Tag outside =
            property.shape().variants().isEmpty() ? null : property.shape().variants().get(0).tag();
        if (outside != null && outside.place() == JsonTypeInfo.As.EXTERNAL_PROPERTY) {
          schema
              .withObjectProperty("properties")
              .putIfAbsent(
                  outside.property(), orNull(mapper.createObjectNode().put("type", "string")));
        }
      }
    }
    Shape.Tag tag = shape.tag();
    if (tag != null && tag.isProperty()) {
      schema.withObjectProperty("properties").set(tag.property(), idOf(tag));
      if (!tag.implied()) {
        required.add(tag.property());
      }
    }
    required.forEach(name -> schema.withArrayProperty("required").add(name));
  }

  private ObjectNode member(Shape.Property property, boolean nullable) {
    List<AnnotatedElement> places = property.java().declarations();
    // The way to describe what an application's own reader or writer does.
    ObjectNode value =
        of(
            SwaggerAnnotation.on(places, "Schema")
                .type("implementation")
                .map(type -> shapes.outputs(type, null))
                .orElse(property.shape()));
    places.forEach(place -> ConstraintKeywordMapper.constrain(value, place));
    ObjectNode schema = nullable ? orNull(value) : value;
    SwaggerAnnotationMapper.describeSchema(schema, places);
    if (property.defaultJson() != null) {
      schema.set("default", mapper.readTree(property.defaultJson()));
    }
    for (AnnotatedElement place : places) {
      JsonProperty marked = place.getAnnotation(JsonProperty.class);
      if (marked != null && marked.access() == JsonProperty.Access.READ_ONLY) {
        schema.put("readOnly", true);
      } else if (marked != null && marked.access() == JsonProperty.Access.WRITE_ONLY) {
        schema.put("writeOnly", true);
      }
    }
    return schema;
  }

  static ObjectNode orNull(ObjectNode schema) {
    if (schema.isEmpty()) {
      return schema;
    }
    ObjectNode either = schema.objectNode();
    either.putArray("anyOf").add(schema).addObject().put("type", "null");
    return either;
  }
}
