package dev.tenon.endpoints.internal.openapi;

import dev.tenon.endpoints.InvalidRequestException;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.internal.json.Shapes;
import dev.tenon.endpoints.internal.response.Payload;
import dev.tenon.endpoints.internal.routes.Endpoint;
import dev.tenon.endpoints.internal.routes.Reach;
import dev.tenon.endpoints.internal.routes.Template;
import dev.tenon.endpoints.internal.values.BodyValue;
import dev.tenon.endpoints.internal.values.Converter;
import dev.tenon.endpoints.internal.values.PasswordGrant;
import dev.tenon.endpoints.internal.values.Problems;
import dev.tenon.endpoints.internal.values.Secret;
import dev.tenon.endpoints.internal.values.TextValue;
import java.io.InputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The OpenAPI document of a container's routes. */
public final class Document {
  /** The body of every error. */
  private record Failure(Object detail) {}

  /** The body of a 422. */
  private record InvalidRequest(List<InvalidRequestException.Problem> detail) {}

  private final JsonMapper mapper;
  private final Shapes shapes;
  private final ObjectNode root;
  private final Schemas schemas;
  private final Security security;
  private final Set<String> operationIds = new HashSet<>();
  private final Map<String, Template> templates = new HashMap<>();

  public Document(String title, String version, JsonMapper mapper, Shapes shapes) {
    this.mapper = mapper;
    this.shapes = shapes;
    root = mapper.createObjectNode().put("openapi", "3.1.0");
    root.putObject("info").put("title", title).put("version", version);
    root.putObject("paths");
    schemas = new Schemas(root.withObject("/components/schemas"));
    security = new Security(root.withObject("/components/securitySchemes"));
  }

  /** The document for routes that are served below {@code base}. */
  byte[] render(String base) {
    ObjectNode copy = root.deepCopy();
    copy.putArray("servers").addObject().put("url", base.isEmpty() ? "/" : base);
    for (JsonNode scheme : copy.at("/components/securitySchemes")) {
      if (scheme.at("/flows/password") instanceof ObjectNode flow
          && flow.get("tokenUrl").asString().startsWith("/")) {
        flow.put("tokenUrl", base + flow.get("tokenUrl").asString());
      }
    }
    return mapper.writeValueAsBytes(copy);
  }

  public void add(Endpoint endpoint, List<Reach.Use> uses) {
    // OpenAPI forbids two paths that differ only in their variables' names, so the first names them
    // for all.
    Template path =
        templates.computeIfAbsent(endpoint.path().pattern(), pattern -> endpoint.path());
    ObjectNode operation =
        root.withObjectProperty("paths")
            .withObjectProperty(path.toString())
            .putObject(endpoint.verb().toLowerCase(Locale.ROOT));
    String base = endpoint.controller().getSimpleName() + "_" + endpoint.method().getName();
    String id = base;
    for (int n = 2; !operationIds.add(id); n++) {
      id = base + n;
    }
    operation
        .put("operationId", id)
        .put("summary", endpoint.method().getName())
        .putArray("tags")
        .add(endpoint.controller().getSimpleName().replaceFirst("(?<=.)Controller$", ""));
    describeInput(operation, endpoint.path().variables(), path.variables(), uses);
    describeResult(
        operation
            .putObject("responses")
            .putObject(Integer.toString(endpoint.status()))
            .put("description", "Success"),
        endpoint);
    if (uses.stream().anyMatch(use -> !(use.value() instanceof Secret))) {
      describeError(operation, "422", "Invalid values", InvalidRequest.class);
    }
    describeError(operation, "default", "Error", Failure.class);
    security.describe(operation, endpoint, uses);
  }

  private void describeInput(
      ObjectNode operation,
      List<String> variables,
      List<String> shownVariables,
      List<Reach.Use> uses) {
    Map<String, ObjectNode> parameters = new LinkedHashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      ObjectNode parameter =
          operation
              .objectNode()
              .put("name", shownVariables.get(i))
              .put("in", "path")
              .put("required", true);
      parameter.putObject("schema").put("type", "string");
      parameters.put("path " + variables.get(i), parameter);
    }
    ObjectNode form = operation.objectNode().put("type", "object");
    for (Reach.Use use : uses) {
      boolean needed = !use.deferred();
      if (use.value() instanceof BodyValue body) {
        ObjectNode schema =
            body.declared().type() == byte[].class ? binary() : schemas.of(body.shape());
        Schemas.constrain(schema, use.point().element());
        describeBody(operation, body.mediaType(), schema, needed && !body.declared().optional());
      } else if (use.value() instanceof PasswordGrant grant) {
        grant
            .fields()
            .forEach(field -> addField(form, field, needed && !grant.declared().optional()));
      } else if (use.value() instanceof TextValue text && text.in().equals("body")) {
        addField(form, text, needed);
      } else if (use.value() instanceof TextValue text
          && (!text.in().equals("path") || variables.contains(text.name()))) {
        ObjectNode parameter =
            parameters.computeIfAbsent(
                text.in() + " " + text.name(),
                key -> operation.objectNode().put("name", text.name()).put("in", text.in()));
        parameter
            .put(
                "required",
                parameter.path("required").asBoolean(false) || (needed && text.isRequired()))
            .withObjectProperty("schema")
            .setAll(schemaOf(text));
      }
    }
    if (!parameters.isEmpty()) {
      operation.putArray("parameters").addAll(parameters.values());
    }
    if (form.has("properties")) {
      boolean files =
          uses.stream()
              .anyMatch(use -> use.value() instanceof TextValue text && text.converter() == null);
      describeBody(
          operation,
          files ? "multipart/form-data" : "application/x-www-form-urlencoded",
          form,
          form.has("required"));
    }
  }

  private void addField(ObjectNode form, TextValue field, boolean needed) {
    form.withObjectProperty("properties").withObjectProperty(field.name()).setAll(schemaOf(field));
    if (needed
        && field.isRequired()
        && form.path("required")
            .valueStream()
            .noneMatch(name -> name.asString().equals(field.name()))) {
      form.withArrayProperty("required").add(field.name());
    }
  }

  private static void describeBody(
      ObjectNode operation, String mediaType, ObjectNode schema, boolean required) {
    ObjectNode body = operation.withObjectProperty("requestBody");
    body.put("required", required || body.path("required").asBoolean(false))
        .withObjectProperty("content")
        .putObject(mediaType)
        .set("schema", schema);
  }

  private ObjectNode schemaOf(TextValue value) {
    Converter converter = value.converter();
    ObjectNode one =
        converter == null
            ? binary()
            : converter.code().equals("value_error")
                ? root.objectNode().put("type", "string")
                : schemas.of(shapes.of(value.declared().element()));
    ObjectNode schema =
        value.declared().isCollection()
            ? root.objectNode().put("type", "array").set("items", one)
            : one;
    Schemas.constrain(schema, value.element());
    List<String> defaults = value.defaults();
    if (defaults != null) {
      Object shown =
          !"string".equals(one.path("type").asString("")) || one.has("enum")
              ? value.convert(defaults, new Problems())
              : value.declared().isCollection() || defaults.isEmpty() ? defaults : defaults.get(0);
      schema.set("default", mapper.valueToTree(shown));
    }
    return schema;
  }

  private ObjectNode binary() {
    return root.objectNode().put("type", "string").put("format", "binary");
  }

  private void describeResult(ObjectNode response, Endpoint endpoint) {
    JavaType type = endpoint.result();
    if (endpoint.isVoid() || endpoint.status() == 204) {
      return;
    }
    if (type.hasRawClass(String.class) || endpoint.sendsEvents()) {
      content(
          response,
          endpoint.sendsEvents() ? Payload.EVENTS : "text/plain",
          schemas.of(shapes.of(String.class)));
    } else if (Stream.of(byte[].class, InputStream.class, StreamedBody.class)
        .anyMatch(type::isTypeOrSubTypeOf)) {
      content(response, Payload.BYTES, binary());
    } else if (type.isTypeOrSubTypeOf(Stream.class)) {
      content(response, Payload.JSON_LINES, schemas.of(shapes.of(type.containedTypeOrUnknown(0))));
    } else {
      content(response, Payload.JSON, schemas.of(shapes.of(type)));
    }
  }

  private void describeError(
      ObjectNode operation, String status, String description, Class<?> body) {
    content(
        operation.withObjectProperty("responses").putObject(status).put("description", description),
        Payload.JSON,
        schemas.of(shapes.of(body)));
  }

  private static void content(ObjectNode response, String mediaType, ObjectNode schema) {
    response.putObject("content").putObject(mediaType).set("schema", schema);
  }
}
