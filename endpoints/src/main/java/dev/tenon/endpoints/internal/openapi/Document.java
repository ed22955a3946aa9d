package dev.tenon.endpoints.internal.openapi;

import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Html;
import dev.tenon.endpoints.InvalidRequestException;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.internal.json.Members;
import dev.tenon.endpoints.internal.json.Shapes;
import dev.tenon.endpoints.internal.response.Payload;
import dev.tenon.endpoints.internal.routes.Endpoint;
import dev.tenon.endpoints.internal.routes.Precondition;
import dev.tenon.endpoints.internal.routes.Reach;
import dev.tenon.endpoints.internal.routes.Template;
import dev.tenon.endpoints.internal.values.BodyValue;
import dev.tenon.endpoints.internal.values.Converter;
import dev.tenon.endpoints.internal.values.PasswordGrant;
import dev.tenon.endpoints.internal.values.Problems;
import dev.tenon.endpoints.internal.values.Secret;
import dev.tenon.endpoints.internal.values.TextValue;
import java.io.InputStream;
import java.lang.reflect.AnnotatedType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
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
  private final Components components;
  private final Schemas schemas;
  private final Security security;
  private final Unread unread = new Unread();
  private final Set<String> operationIds = new HashSet<>();
  private final Map<String, Template> templates = new HashMap<>();

  public Document(String title, String version, Shapes shapes) {
    this.mapper = shapes.mapper;
    this.shapes = shapes;
    root = mapper.createObjectNode().put("openapi", "3.1.0");
    root.putObject("info").put("title", title).put("version", version);
    root.putObject("paths");
    components = new Components(root.withObject("/components/schemas"));
    schemas = new Schemas(components, shapes, unread);
    security = new Security(root.withObject("/components/securitySchemes"));
  }

  /** The document for routes that are served below {@code base}. */
  byte[] render(String base) {
    ObjectNode copy = root.deepCopy();
    if (!copy.has("servers")) {
      copy.putArray("servers").addObject().put("url", base.isEmpty() ? "/" : base);
    }
    for (JsonNode scheme : copy.at("/components/securitySchemes")) {
      rebase(scheme, "openIdConnectUrl", base);
      for (JsonNode flow : scheme.path("flows")) {
        rebase(flow, "tokenUrl", base);
        rebase(flow, "authorizationUrl", base);
      }
    }
    return JsonMapper.shared().writeValueAsBytes(copy);
  }

  private static void rebase(JsonNode holder, String name, String base) {
    String address = holder.path(name).asString("");
    if (address.startsWith("/") && !address.startsWith("//")) {
      ((ObjectNode) holder).put(name, base + address);
    }
  }

  /** Call it after the last {@link #add}. */
  public void finish(Consumer<ObjectNode> edits) {
    components.finish(root);
    unread.warn();
    edits.accept(root);
  }

  public void add(Endpoint endpoint, List<Precondition> guards, List<Reach.Use> uses) {
    if (endpoint.isSocket() || Prose.isHidden(endpoint)) {
      return;
    }
    unread.note(endpoint.places(), endpoint.toString());
    uses.forEach(use -> unread.note(List.of(use.point().element()), use.point().toString()));
    Template own = endpoint.path().withoutRest();
    // OpenAPI forbids two paths that differ only in their variables' names, so the first names them
    // for all.
    Template path = templates.computeIfAbsent(own.pattern(), pattern -> own);
    ObjectNode item = root.withObjectProperty("paths").withObjectProperty(path.toString());
    String verb = endpoint.verb().toLowerCase(Locale.ROOT);
    if (item.has(verb) && !own.equals(endpoint.path())) {
      // OpenAPI cannot tell {*rest} from the plain variable that beats it.
      return;
    }
    ObjectNode operation = item.putObject(verb);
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
    if (endpoint.result().hasRawClass(Download.class) && endpoint.verb().equals("GET")) {
      ObjectNode responses = operation.withObjectProperty("responses");
      content(
          responses.putObject("206").put("description", "The range that was asked for"),
          Payload.BYTES,
          binary());
      responses.putObject("304").put("description", "Not modified");
    }
    if (uses.stream().anyMatch(use -> !(use.value() instanceof Secret))) {
      describeError(operation, "422", "Invalid values", InvalidRequest.class);
    }
    describeError(operation, "default", "Error", Failure.class);
    security.describe(operation, guards, uses);
    Prose.describe(operation, endpoint, root);
    Prose.describeResponses(operation.withObjectProperty("responses"), endpoint, this::written);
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
      if (Prose.isHidden(List.of(use.point().element()))) {
        continue;
      }
      if (use.value() instanceof BodyValue body) {
        ObjectNode schema =
            body.declared().type() == byte[].class ? binary() : schemas.of(body.shape());
        Keywords.constrain(schema, use.point().element());
        describeBody(operation, body.mediaType(), schema, needed && !body.declared().optional());
        Prose.describeBody(operation, Swagger.on(List.of(use.point().element()), "RequestBody"));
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
        Prose.describeParameter(parameter, Swagger.on(List.of(text.element()), "Parameter"));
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
    ObjectNode schema =
        form.withObjectProperty("properties")
            .withObjectProperty(field.name())
            .setAll(schemaOf(field));
    Swagger.on(List.of(field.element()), "Parameter").copy(schema, "description", "deprecated");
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
            : converter.isCustom()
                ? root.objectNode().put("type", "string")
                : textOf(value.declared().element());
    ObjectNode schema =
        value.declared().isCollection()
            ? root.objectNode().put("type", "array").set("items", one)
            : one;
    Keywords.constrain(schema, value.element());
    Prose.describeSchema(schema, List.of(value.element()));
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

  // Text is read by a converter, so a mapper that writes dates as numbers changes nothing here.
  private ObjectNode textOf(Class<?> type) {
    ObjectNode schema = written(type);
    return type.getPackageName().equals("java.time")
            && !schema.path("type").asString("").equals("string")
        ? root.objectNode().put("type", "string")
        : schema;
  }

  private ObjectNode written(Class<?> type) {
    return schemas.of(shapes.written(type, null));
  }

  private ObjectNode binary() {
    return root.objectNode().put("type", "string").put("format", "binary");
  }

  private void describeResult(ObjectNode response, Endpoint endpoint) {
    JavaType type = endpoint.result();
    if (endpoint.isVoid() || endpoint.status() == 204) {
      return;
    }
    AnnotatedType annotated = endpoint.method().getAnnotatedReturnType();
    while (annotated != null
        && Stream.of(CompletionStage.class, Optional.class, Stream.class, Flow.Publisher.class)
            .anyMatch(rawOf(annotated)::isTypeOrSubTypeOf)) {
      annotated = Members.inside(annotated);
    }
    if (type.hasRawClass(Redirect.class)) {
      response
          .put("description", "Redirect")
          .putObject("headers")
          .putObject("Location")
          .put("required", true)
          .set("schema", written(String.class));
    } else if (type.hasRawClass(String.class)
        || type.hasRawClass(Html.class)
        || endpoint.sendsEvents()) {
      content(
          response,
          endpoint.sendsEvents()
              ? Payload.EVENTS
              : type.hasRawClass(Html.class) ? "text/html" : "text/plain",
          written(String.class));
    } else if (Stream.of(byte[].class, InputStream.class, StreamedBody.class, Download.class)
        .anyMatch(type::isTypeOrSubTypeOf)) {
      content(response, Payload.BYTES, binary());
    } else {
      JavaType items = Endpoint.itemsOf(type);
      ObjectNode schema = schemas.of(shapes.written(items != null ? items : type, annotated));
      content(
          response,
          items != null ? Payload.JSON_LINES : Payload.JSON,
          annotated != null && Members.isMarkedNullable(annotated)
              ? Schemas.orNull(schema)
              : schema);
    }
  }

  private JavaType rawOf(AnnotatedType type) {
    return mapper.constructType(type.getType());
  }

  private void describeError(
      ObjectNode operation, String status, String description, Class<?> body) {
    content(
        operation.withObjectProperty("responses").putObject(status).put("description", description),
        Payload.JSON,
        written(body));
  }

  private static void content(ObjectNode response, String mediaType, ObjectNode schema) {
    response.putObject("content").putObject(mediaType).set("schema", schema);
  }
}
