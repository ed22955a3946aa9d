package dev.tenon.endpoints.internal.binding;

import dev.tenon.InjectionPoint;
import dev.tenon.endpoints.ApiKey;
import dev.tenon.endpoints.Basic;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.CommaSeparated;
import dev.tenon.endpoints.Cookie;
import dev.tenon.endpoints.Credentials;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.OAuth2;
import dev.tenon.endpoints.OpenIdConnect;
import dev.tenon.endpoints.PasswordForm;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.internal.schema.JavaProperty;
import dev.tenon.endpoints.internal.schema.ScalarShape;
import dev.tenon.endpoints.internal.schema.Shape;
import dev.tenon.endpoints.internal.schema.ShapeRegistry;
import dev.tenon.endpoints.internal.validation.BodyValidator;
import dev.tenon.endpoints.internal.validation.ConstraintChecker;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import dev.tenon.internal.support.PointDetails;
import jakarta.servlet.http.Part;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Works out the request value of an injection point from its annotations. */
public final class RequestValueFactory {
  /** The annotations that mark a request value. */
  public static final List<Class<? extends Annotation>> ANNOTATIONS =
      List.of(
          Path.class,
          Query.class,
          Header.class,
          Cookie.class,
          Form.class,
          Body.class,
          Bearer.class,
          OAuth2.class,
          OpenIdConnect.class,
          Basic.class,
          ApiKey.class,
          PasswordForm.class);

  private final JsonMapper mapper;
  private final ShapeRegistry shapes;
  private final RequestParsers parsers;
  private final Map<InjectionPoint, RequestValue> known = new ConcurrentHashMap<>();
  private final ConstraintChecker constraints;

  public RequestValueFactory(
      JsonMapper mapper,
      ShapeRegistry shapes,
      ConstraintChecker constraints,
      Map<Class<?>, Function<String, ?>> converters) {
    this.constraints = constraints;
    this.mapper = mapper;
    this.shapes = shapes;
    this.parsers = new RequestParsers(mapper, converters);
  }

  /** The value of a point, or nothing if another library supplies it. */
  public Optional<RequestValue> find(InjectionPoint point) {
    return Arrays.stream(point.element().getAnnotations())
        .filter(annotation -> ANNOTATIONS.contains(annotation.annotationType()))
        .findFirst()
        .map(annotation -> of(annotation, point));
  }

  /**
   * Throws an unchecked exception, whose message says how to fix it, if the point is declared
   * wrongly.
   */
  public RequestValue of(Annotation annotation, InjectionPoint point) {
    return known.computeIfAbsent(point, unused -> create(annotation, point));
  }

  private RequestValue create(Annotation annotation, InjectionPoint point) {
    DeclaredType declared = DeclaredType.of(point);
    if (point.element().isAnnotationPresent(CommaSeparated.class)
        && (!declared.isCollection()
            || annotation instanceof Body
            || !parsers.converts(declared.element()))) {
      throw new IllegalArgumentException(
          "@CommaSeparated is for a List or a Set of text values. Declare one, or remove it.");
    }
    if (annotation instanceof Path path) {
      return text(RequestPart.PATH, name(path.value(), point), point);
    }
    if (annotation instanceof Query query) {
      return text(RequestPart.QUERY, name(query.value(), point), point);
    }
    if (annotation instanceof Cookie cookie) {
      return text(RequestPart.COOKIE, name(cookie.value(), point), point);
    }
    if (annotation instanceof Form form) {
      String name = name(form.value(), point);
      return declared.element() == Part.class || parsers.converts(declared.element())
          ? text(RequestPart.BODY, name, point)
          : jsonField(name, declared, point);
    }
    if (annotation instanceof Header header) {
      String name =
          header.value().isEmpty()
              ? name("", point)
                  .replaceAll("_|(?<=.)(?=\\p{Upper}\\p{Lower})|(?<=\\p{Lower})(?=\\p{Upper})", "-")
              : header.value();
      return text(RequestPart.HEADER, name.toLowerCase(Locale.ROOT), point);
    }
    if (annotation instanceof Body) {
      return body(declared, point);
    }
    declared.require(
        annotation instanceof Basic || annotation instanceof PasswordForm
            ? Credentials.class
            : String.class);
    return annotation instanceof PasswordForm
        ? PasswordGrantValue.of(declared)
        : new CredentialValue(annotation, declared);
  }

  private static String name(String given, InjectionPoint point) {
    if (!given.isEmpty()) {
      return given;
    }
    String name = ((PointDetails) point).name();
    if (name == null) {
      throw new IllegalArgumentException(
          "The parameter's name is not in the class file. Give the name in the annotation, or compile with -parameters and build clean (in Maven, set maven.compiler.parameters and use a recent maven-compiler-plugin).");
    }
    return name;
  }

  private TextValue text(RequestPart in, String name, InjectionPoint point) {
    DeclaredType declared = DeclaredType.of(point);
    Default fallback = point.element().getAnnotation(Default.class);
    boolean file = in == RequestPart.BODY && declared.element() == Part.class;
    TextValue value =
        new TextValue(
            in,
            name,
            declared,
            file ? null : parsers.of(declared, in),
            parsers.shownAs(declared),
            point.element().isAnnotationPresent(CommaSeparated.class),
            fallback == null ? null : List.of(fallback.value()),
            point.element(),
            constraints.onPoint(point, null));
    if (fallback != null) {
      ProblemCollector problems = new ProblemCollector();
      Object converted = value.convert(List.of(fallback.value()), problems);
      if (problems.count() == 0) {
        value.check().run(converted, List.of(), problems);
      }
      if (file || problems.count() > 0) {
        throw new IllegalArgumentException(
            "Its @Default is not valid: "
                + (file ? "a file has none" : problems.toException().problems().get(0).msg())
                + ".");
      }
    }
    return value;
  }

  private JsonFieldValue jsonField(String name, DeclaredType declared, InjectionPoint point) {
    Shape shape = shapes.inputs(declared.element(), null);
    // A scalar would have to be sent in quotes.
    if (shape instanceof ScalarShape && !JsonNode.class.isAssignableFrom(declared.element())) {
      throw RequestParsers.notConvertible(declared.element());
    }
    return new JsonFieldValue(name, body(declared, point));
  }

  private BodyValue body(DeclaredType declared, InjectionPoint point) {
    if (point.element().isAnnotationPresent(Default.class)) {
      throw new IllegalArgumentException(
          "A JSON value has no @Default. Declare it as an Optional, or put @Default on its components.");
    }
    Shape shape = shapes.inputs(point.type(), JavaProperty.writtenTypeOf(point.element()));
    ConstraintChecker.Check outer = constraints.onPoint(point, shape);
    ConstraintChecker.Check inner = BodyValidator.of(shape, constraints, mapper);
    return new BodyValue(
        declared,
        shape,
        mapper,
        mapper.readerFor(mapper.constructType(declared.type())),
        (value, loc, problems) -> {
          outer.run(value, loc, problems);
          inner.run(value, loc, problems);
        });
  }
}
