package dev.tenon.endpoints.internal.openapi;

import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Html;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.InvalidRequestException;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.internal.binding.BodyValue;
import dev.tenon.endpoints.internal.binding.CredentialValue;
import dev.tenon.endpoints.internal.binding.JsonFieldValue;
import dev.tenon.endpoints.internal.binding.PasswordGrantValue;
import dev.tenon.endpoints.internal.binding.RequestPart;
import dev.tenon.endpoints.internal.binding.RequestValueCollector;
import dev.tenon.endpoints.internal.binding.TextValue;
import dev.tenon.endpoints.internal.response.ResponseBody;
import dev.tenon.endpoints.internal.routes.PathTemplate;
import dev.tenon.endpoints.internal.routes.RouteDefinition;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.endpoints.internal.schema.JavaProperty;
import dev.tenon.endpoints.internal.schema.ShapeRegistry;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import dev.tenon.internal.support.KotlinMetadata;
import java.io.InputStream;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Builds the OpenAPI document of a container's routes. */
public final class OpenApiDocument {
  /** The body of every error. */
  private record Failure(Object detail) {}

  /** The body of a 422. */
  private record InvalidRequest(List<InvalidRequestException.Problem> detail) {}

  private final JsonMapper mapper;
  private final ShapeRegistry shapes;
  private final ObjectNode root;

  /** The body of each error handler, by its exception; {@code Object} where none is declared. */
  private final Map<Class<?>, Class<?>> errorBodies;

  private final SchemaComponents components;
  private final JsonSchemaWriter schemas;
  private final SecuritySchemeWriter security;
  private final IgnoredAttributeWarnings ignoredAttributes = new IgnoredAttributeWarnings();
  private final Set<String> operationIds = new HashSet<>();
  private final Map<String, PathTemplate> templates = new HashMap<>();

  public OpenApiDocument(
      String title, String version, ShapeRegistry shapes, Map<Class<?>, Class<?>> errorBodies) {
    this.errorBodies = errorBodies;
    this.mapper = shapes.mapper;
    this.shapes = shapes;
    root = mapper.createObjectNode().put("openapi", "3.1.0");
    root.putObject("info").put("title", title).put("version", version);
    root.putObject("paths");
    components = new SchemaComponents(root.withObject("/components/schemas"));
    schemas = new JsonSchemaWriter(components, shapes, ignoredAttributes);
    security = new SecuritySchemeWriter(root.withObject("/components/securitySchemes"));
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
    ignoredAttributes.warn();
    edits.accept(root);
  }

  public void add(
      RouteDefinition endpoint,
      List<RouteGuard> guards,
      List<RequestValueCollector.ValueUse> uses) {
    if (endpoint.isSocket() || SwaggerAnnotationMapper.isHidden(endpoint)) {
      return;
    }
    ignoredAttributes.collect(endpoint.annotatedElements(), endpoint.toString());
    uses.forEach(
        use -> ignoredAttributes.collect(List.of(use.point().element()), use.point().toString()));
    PathTemplate own = endpoint.path().withoutRest();
    // OpenAPI forbids two paths that differ only in their variables' names, so the first names them
    // for all.
    PathTemplate path = templates.computeIfAbsent(own.pattern(), pattern -> own);
    ObjectNode item = root.withObjectProperty("paths").withObjectProperty(path.toString());
    String verb = endpoint.httpMethod().toLowerCase(Locale.ROOT);
    if (item.has(verb) && !own.equals(endpoint.path())) {
      // OpenAPI cannot tell {*rest} from the plain variable that beats it.
      return;
    }
    ObjectNode operation = item.putObject(verb);
    String name = KotlinMetadata.sourceName(endpoint.method());
    String base = endpoint.controller().getSimpleName() + "_" + name;
    String id = base;
    for (int n = 2; !operationIds.add(id); n++) {
      id = base + n;
    }
    operation
        .put("operationId", id)
        .put("summary", name)
        .putArray("tags")
        .add(endpoint.controller().getSimpleName().replaceFirst("(?<=.)Controller$", ""));
    describeInput(operation, endpoint.path().variables(), path.variables(), uses);
    describeResult(
        operation
            .putObject("responses")
            .putObject(Integer.toString(endpoint.status()))
            .put("description", "Success"),
        endpoint);
    if (endpoint.result().hasRawClass(Download.class) && endpoint.httpMethod().equals("GET")) {
      ObjectNode responses = operation.withObjectProperty("responses");
      content(
          responses.putObject("206").put("description", "The range that was asked for"),
          ResponseBody.BYTES,
          binary());
      responses.putObject("304").put("description", "Not modified");
    }
    if (uses.stream().anyMatch(use -> !(use.value() instanceof CredentialValue))) {
      describeError(
          operation,
          "422",
          "Invalid values",
          List.of(
              errorBodies.getOrDefault(
                  InvalidRequestException.class,
                  errorBodies.getOrDefault(HttpException.class, InvalidRequest.class))));
    }
    describeError(operation, "default", "Error", allErrorBodies());
    security.describe(operation, guards, uses);
    SwaggerAnnotationMapper.describe(operation, endpoint, root);
    SwaggerAnnotationMapper.describeResponses(
        operation.withObjectProperty("responses"), endpoint, this::written);
  }

  private void describeInput(
      ObjectNode operation,
      List<String> variables,
      List<String> shownVariables,
      List<RequestValueCollector.ValueUse> uses) {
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
    ObjectNode encoding = operation.objectNode();
    for (RequestValueCollector.ValueUse use : uses) {
      boolean needed = !use.deferred();
      if (SwaggerAnnotationMapper.isHidden(List.of(use.point().element()))) {
        continue;
      }
      if (use.value() instanceof BodyValue body) {
        ObjectNode schema =
            body.declared().type() == byte[].class ? binary() : schemas.of(body.shape());
        ConstraintKeywordMapper.constrain(schema, use.point().element());
        describeBody(operation, body.mediaType(), schema, needed && !body.declared().optional());
        SwaggerAnnotationMapper.describeBody(
            operation, SwaggerAnnotation.on(List.of(use.point().element()), "RequestBody"));
      } else if (use.value() instanceof PasswordGrantValue grant) {
        grant
            .fields()
            .forEach(field -> addField(form, field, needed && !grant.declared().optional()));
      } else if (use.value() instanceof TextValue text && text.in() == RequestPart.BODY) {
        addField(form, text, needed);
        if (text.commaSeparated()) {
          encoding.putObject(text.name()).put("style", "form").put("explode", false);
        }
      } else if (use.value() instanceof JsonFieldValue field) {
        ObjectNode schema = schemas.of(field.json().shape());
        ConstraintKeywordMapper.constrain(schema, use.point().element());
        addField(form, field.name(), schema, use.point().element(), needed && field.isRequired());
        encoding.putObject(field.name()).put("contentType", ResponseBody.JSON);
      } else if (use.value() instanceof TextValue text
          && (text.in() != RequestPart.PATH || variables.contains(text.name()))) {
        ObjectNode parameter =
            parameters.computeIfAbsent(
                text.in().label() + " " + text.name(),
                key ->
                    operation.objectNode().put("name", text.name()).put("in", text.in().label()));
        parameter
            .put(
                "required",
                parameter.path("required").asBoolean(false) || (needed && text.isRequired()))
            .withObjectProperty("schema")
            .setAll(schemaOf(text));
        if (text.commaSeparated()
            && text.in() != RequestPart.HEADER
            && text.in() != RequestPart.PATH) {
          parameter.put("style", "form").put("explode", false);
        }
        SwaggerAnnotationMapper.describeParameter(
            parameter, SwaggerAnnotation.on(List.of(text.element()), "Parameter"));
      }
    }
    if (!parameters.isEmpty()) {
      operation.putArray("parameters").addAll(parameters.values());
    }
    if (form.has("properties")) {
      boolean multipart =
          uses.stream()
              .map(RequestValueCollector.ValueUse::value)
              .anyMatch(
                  value ->
                      value instanceof JsonFieldValue
                          || (value instanceof TextValue text && text.converter() == null));
      String mediaType = multipart ? "multipart/form-data" : "application/x-www-form-urlencoded";
      describeBody(operation, mediaType, form, form.has("required"));
      if (!encoding.isEmpty()) {
        operation
            .withObject("/requestBody/content")
            .withObjectProperty(mediaType)
            .set("encoding", encoding);
      }
    }
  }

  private void addField(ObjectNode form, TextValue field, boolean needed) {
    addField(form, field.name(), schemaOf(field), field.element(), needed && field.isRequired());
  }

  private static void addField(
      ObjectNode form, String name, ObjectNode schema, AnnotatedElement element, boolean required) {
    SwaggerAnnotation.on(List.of(element), "Parameter")
        .copy(
            form.withObjectProperty("properties").withObjectProperty(name).setAll(schema),
            "description",
            "deprecated");
    if (required
        && form.path("required")
            .valueStream()
            .noneMatch(listed -> listed.asString().equals(name))) {
      form.withArrayProperty("required").add(name);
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
    ObjectNode one = schemaOfOne(value);
    ObjectNode schema =
        value.declared().isCollection()
            ? root.objectNode().put("type", "array").set("items", one)
            : one;
    ConstraintKeywordMapper.constrain(schema, value.element());
    SwaggerAnnotationMapper.describeSchema(schema, List.of(value.element()));
    List<String> defaults = value.defaults();
    if (defaults != null) {
      boolean isText = "string".equals(one.path("type").asString("")) && !one.has("enum");
      Object asText =
          value.declared().isCollection() || defaults.isEmpty() ? defaults : defaults.get(0);
      schema.set(
          "default",
          mapper.valueToTree(isText ? asText : value.convert(defaults, new ProblemCollector())));
    }
    return schema;
  }

  private ObjectNode schemaOfOne(TextValue value) {
    return value.converter() == null ? binary() : textOf(value.shownAs());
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
    return schemas.of(shapes.outputs(type, null));
  }

  private ObjectNode binary() {
    return root.objectNode().put("type", "string").put("format", "binary");
  }

  private void describeResult(ObjectNode response, RouteDefinition endpoint) {
    JavaType type = endpoint.result();
    if (endpoint.isVoid() || endpoint.status() == 204) {
      return;
    }
    AnnotatedType annotated = JavaProperty.writtenTypeOf(endpoint.method());
    while (annotated != null
        && Stream.of(CompletionStage.class, Optional.class, Stream.class, Flow.Publisher.class)
            .anyMatch(rawOf(annotated)::isTypeOrSubTypeOf)) {
      annotated = JavaProperty.elementType(annotated);
    }
    if (type.hasRawClass(Redirect.class)) {
      response
          .put("description", "Redirect")
          .putObject("headers")
          .putObject("Location")
          .put("required", true)
          .set("schema", written(String.class));
    } else if (endpoint.sendsEvents()) {
      content(response, ResponseBody.EVENTS, written(String.class));
    } else if (type.hasRawClass(String.class) || type.hasRawClass(Html.class)) {
      content(
          response,
          type.hasRawClass(Html.class) ? "text/html" : "text/plain",
          written(String.class));
    } else if (Stream.of(byte[].class, InputStream.class, StreamedBody.class, Download.class)
        .anyMatch(type::isTypeOrSubTypeOf)) {
      content(response, ResponseBody.BYTES, binary());
    } else {
      JavaType items = RouteDefinition.itemsOf(type);
      ObjectNode schema = schemas.of(shapes.outputs(items != null ? items : type, annotated));
      content(
          response,
          items != null ? ResponseBody.JSON_LINES : ResponseBody.JSON,
          JavaProperty.isNullable(annotated) ? JsonSchemaWriter.orNull(schema) : schema);
    }
  }

  private JavaType rawOf(AnnotatedType type) {
    return mapper.constructType(type.getType());
  }

  private void describeError(
      ObjectNode operation, String status, String description, List<Class<?>> bodies) {
    ObjectNode response =
        operation.withObjectProperty("responses").putObject(status).put("description", description);
    if (bodies.contains(Object.class)) {
      content(response, "*/*", root.objectNode());
      return;
    }
    ObjectNode schema = bodies.size() == 1 ? written(bodies.get(0)) : root.objectNode();
    if (bodies.size() > 1) {
      bodies.forEach(body -> schema.withArrayProperty("anyOf").add(written(body)));
    }
    content(response, ResponseBody.JSON, schema);
  }

  // A handler chooses its status, so each may answer any route with any status.
  private List<Class<?>> allErrorBodies() {
    Set<Class<?>> bodies = new TreeSet<>(Comparator.comparing(Class::getName));
    bodies.addAll(errorBodies.values());
    if (!errorBodies.containsKey(HttpException.class)) {
      bodies.add(Failure.class);
    }
    return List.copyOf(bodies);
  }

  private static void content(ObjectNode response, String mediaType, ObjectNode schema) {
    response.putObject("content").putObject(mediaType).set("schema", schema);
  }
}
