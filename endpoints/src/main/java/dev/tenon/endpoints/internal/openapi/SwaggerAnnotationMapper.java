package dev.tenon.endpoints.internal.openapi;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.endpoints.internal.response.ResponseBody;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Copies what Swagger's annotations and {@code @Deprecated} say into the document. They never
 * change what a type accepts.
 */
public final class SwaggerAnnotationMapper {
  private SwaggerAnnotationMapper() {}

  /** The operation IDs that are given twice. */
  public static List<String> duplicateOperationIds(List<RouteDefinition> endpoints) {
    Map<String, RouteDefinition> byId = new HashMap<>();
    List<String> problems = new ArrayList<>();
    for (RouteDefinition endpoint : endpoints) {
      String id = operation(endpoint).text("operationId");
      RouteDefinition rival =
          id.isEmpty() || isHidden(endpoint) ? null : byId.putIfAbsent(id, endpoint);
      if (rival != null) {
        problems.add(
            rival
                + " and "
                + endpoint
                + " have the same operationId, "
                + id
                + ".\nChange or remove one.");
      }
    }
    return problems;
  }

  static SwaggerAnnotation operation(RouteDefinition endpoint) {
    return SwaggerAnnotation.on(endpoint.annotatedElements(), "Operation");
  }

  static boolean isHidden(RouteDefinition endpoint) {
    return SwaggerAnnotation.on(endpoint.annotatedElements(), "Hidden").isPresent()
        || operation(endpoint).is("hidden");
  }

  static boolean isHidden(List<? extends AnnotatedElement> places) {
    return SwaggerAnnotation.on(places, "Hidden").isPresent()
        || SwaggerAnnotation.on(places, "Parameter").is("hidden")
        || SwaggerAnnotation.on(places, "Schema").is("hidden");
  }

  static void describe(ObjectNode operation, RouteDefinition endpoint, ObjectNode root) {
    SwaggerAnnotation annotation = operation(endpoint);
    annotation.copy(operation, "operationId", "summary", "description", "deprecated");
    deprecate(operation, endpoint.annotatedElements());
    if (!annotation.child("externalDocs").text("url").isEmpty()) {
      annotation
          .child("externalDocs")
          .copy(operation.putObject("externalDocs"), "url", "description");
    }
    Set<String> tags = new LinkedHashSet<>(annotation.texts("tags"));
    for (SwaggerAnnotation tag : SwaggerAnnotation.all(endpoint.annotatedElements(), "Tag")) {
      tags.add(tag.text("name"));
      if (!tag.text("description").isEmpty()
          && root.path("tags")
              .valueStream()
              .noneMatch(known -> known.path("name").asString().equals(tag.text("name")))) {
        tag.copy(root.withArrayProperty("tags").addObject(), "name", "description");
      }
    }
    if (!tags.isEmpty()) {
      tags.forEach(operation.putArray("tags")::add);
    }
    for (SwaggerAnnotation parameter :
        Stream.concat(
                annotation.children("parameters").stream(),
                SwaggerAnnotation.all(endpoint.annotatedElements(), "Parameter").stream())
            .toList()) {
      for (JsonNode shown : operation.path("parameters")) {
        if (shown.path("name").asString().equalsIgnoreCase(parameter.text("name"))) {
          describeParameter((ObjectNode) shown, parameter);
        }
      }
    }
    describeBody(operation, annotation.child("requestBody"));
    describeBody(operation, SwaggerAnnotation.on(endpoint.annotatedElements(), "RequestBody"));
  }

  private static void deprecate(ObjectNode target, List<? extends AnnotatedElement> places) {
    if (places.stream().anyMatch(place -> place.isAnnotationPresent(Deprecated.class))) {
      target.put("deprecated", true);
    }
  }

  static void describeParameter(ObjectNode parameter, SwaggerAnnotation annotation) {
    annotation.copy(parameter, "description", "deprecated");
    if (!annotation.text("example").isEmpty()) {
      parameter.set("example", value(annotation.text("example"), parameter.path("schema")));
    }
    addExamples(parameter, annotation);
    describeSchema(parameter.withObjectProperty("schema"), annotation.child("schema"));
  }

  static void describeBody(ObjectNode operation, SwaggerAnnotation annotation) {
    if (operation.get("requestBody") instanceof ObjectNode body) {
      annotation.copy(body, "description");
      for (SwaggerAnnotation content : annotation.children("content")) {
        body.path("content").forEach(media -> addExamples((ObjectNode) media, content));
      }
    }
  }

  /**
   * Adds each {@code @ApiResponse}. One without a schema has the body that Tenon sends for its
   * status.
   */
  static void describeResponses(
      ObjectNode responses, RouteDefinition endpoint, Function<Class<?>, ObjectNode> schemas) {
    for (SwaggerAnnotation annotation :
        Stream.concat(
                SwaggerAnnotation.all(endpoint.annotatedElements(), "ApiResponse").stream(),
                operation(endpoint).children("responses").stream())
            .toList()) {
      String code = annotation.text("responseCode");
      if (!responses.has(code)) {
        ObjectNode added =
            responses
                .putObject(code)
                .put("description", code.compareTo("4") < 0 ? "Success" : "Error");
        JsonNode usual =
            responses.path(
                code.compareTo("4") >= 0 ? "default" : Integer.toString(endpoint.status()));
        boolean hasBody = !code.matches("20[45]|3..");
        if (hasBody && usual.has("content")) {
          added.set("content", usual.get("content").deepCopy());
        }
      }
      ObjectNode response = responses.withObjectProperty(code);
      annotation.copy(response, "description");
      for (SwaggerAnnotation header : annotation.children("headers")) {
        ObjectNode shown = response.withObjectProperty("headers").putObject(header.text("name"));
        header.copy(shown, "description", "required", "deprecated");
        shown.set(
            "schema",
            schemas.apply(header.child("schema").type("implementation").orElse(String.class)));
      }
      if (!annotation.children("content").isEmpty()) {
        describeContent(response, annotation.children("content"), schemas);
      }
    }
  }

  private static void describeContent(
      ObjectNode response,
      List<SwaggerAnnotation> contents,
      Function<Class<?>, ObjectNode> schemas) {
    JsonNode usual = response.path("content");
    ObjectNode all = response.putObject("content");
    for (SwaggerAnnotation content : contents) {
      String type =
          !content.text("mediaType").isEmpty()
              ? content.text("mediaType")
              : usual.propertyNames().stream().findFirst().orElse(ResponseBody.JSON);
      ObjectNode media = all.putObject(type);
      usual
          .valueStream()
          .findFirst()
          .ifPresent(known -> media.setAll((ObjectNode) known.deepCopy()));
      content
          .child("schema")
          .type("implementation")
          .ifPresent(own -> media.set("schema", schemas.apply(own)));
      content
          .child("array")
          .child("schema")
          .type("implementation")
          .ifPresent(
              own ->
                  media.putObject("schema").put("type", "array").set("items", schemas.apply(own)));
      addExamples(media, content);
    }
  }

  private static void addExamples(ObjectNode target, SwaggerAnnotation holder) {
    for (SwaggerAnnotation annotation : holder.children("examples")) {
      ObjectNode examples = target.withObjectProperty("examples");
      ObjectNode example =
          examples.putObject(
              annotation.text("name").isEmpty()
                  ? "example" + (examples.size() + 1)
                  : annotation.text("name"));
      annotation.copy(example, "summary", "description", "externalValue");
      if (!annotation.text("value").isEmpty()) {
        example.set("value", value(annotation.text("value"), target.path("schema")));
      }
    }
  }

  static void describeSchema(ObjectNode schema, List<? extends AnnotatedElement> places) {
    describeSchema(schema, SwaggerAnnotation.on(places, "Schema"));
    deprecate(schema, places);
    for (AnnotatedElement place : places) {
      JsonPropertyDescription described = place.getAnnotation(JsonPropertyDescription.class);
      if (described != null && !schema.has("description")) {
        schema.put("description", described.value());
      }
    }
  }

  private static void describeSchema(ObjectNode schema, SwaggerAnnotation annotation) {
    annotation.copy(schema, "title", "description", "format", "deprecated");
    Stream.concat(Stream.of(annotation.text("example")), annotation.texts("examples").stream())
        .filter(text -> !text.isEmpty())
        .forEach(text -> schema.withArrayProperty("examples").add(value(text, schema)));
  }

  /** An example is text where its schema is, and else JSON if it can be read as that. */
  private static JsonNode value(String text, JsonNode schema) {
    JsonNode plain = JsonNodeFactory.instance.stringNode(text);
    try {
      return (schema.has("anyOf") ? schema.at("/anyOf/0") : schema)
              .path("type")
              .asString("")
              .equals("string")
          ? plain
          : JsonMapper.shared().readTree(text);
    } catch (JacksonException notJson) {
      return plain;
    }
  }
}
