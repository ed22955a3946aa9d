package dev.tenon.endpoints.internal.validation;

import static java.util.Objects.requireNonNull;

import dev.tenon.endpoints.internal.json.JsonMappers;
import dev.tenon.endpoints.internal.json.OmittableModule;
import dev.tenon.endpoints.internal.schema.JavaProperty;
import dev.tenon.endpoints.internal.schema.Shape;
import dev.tenon.internal.support.Log;
import jakarta.validation.Valid;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Checks the constraints inside a body, or inside each of its elements. */
public final class BodyValidator implements ConstraintChecker.Check {
  private final ConstraintChecker constraints;
  private final Shape root;

  /** The shapes whose classes have constraints, or may have subclasses that do. */
  private final Set<Shape> constrained = new HashSet<>();

  /**
   * The shapes with constraints on a constructor's parameters, where Kotlin puts a property's. The
   * validator passes those by.
   */
  private final Set<Shape> byConstructor = new HashSet<>();

  private final Set<Shape.Property> cascaded = Collections.newSetFromMap(new IdentityHashMap<>());

  private BodyValidator(ConstraintChecker constraints, Shape root) {
    this.constraints = constraints;
    this.root = root;
  }

  public static ConstraintChecker.Check of(
      Shape root, ConstraintChecker constraints, JsonMapper mapper) {
    BodyValidator check = new BodyValidator(constraints, root);
    for (Shape shape : root.reachable()) {
      Class<?> raw = shape.type().getRawClass();
      if (raw.getClassLoader() != null
          && (ConstraintChecker.isConstrainedClass(raw)
              || (shape.type().isAbstract()
                  && shape.variants().isEmpty()
                  && !shape.type().isTypeOrSubTypeOf(JsonNode.class)))) {
        check.constrained.add(shape);
      }
      shape.properties().forEach(property -> check.add(shape, property, mapper));
    }
    check.warnOfUnchecked();
    if (check.constrained.isEmpty() && check.byConstructor.isEmpty()) {
      return ConstraintChecker.NONE;
    }
    var unused = constraints.validator();
    return check;
  }

  private void add(Shape shape, Shape.Property property, JsonMapper mapper) {
    JavaProperty java = property.java();
    Parameter parameter = java.parameter();
    Field field = java.field();
    String name = shape.type().getRawClass().getSimpleName() + "." + java.name();
    if (parameter != null
        && java.isCreatorParameter()
        && ConstraintChecker.isConstrained(parameter)
        && (field == null
            || !annotations(field).containsAll(annotations(parameter))
            || !ConstraintChecker.isConstrained(field))) {
      if (field == null || !(shape.creator() instanceof Constructor<?>)) {
        throw new IllegalArgumentException(
            "The constraint on the parameter "
                + name
                + " would not be checked. Move it to the field or the getter.");
      }
      byConstructor.add(shape);
    }
    if (java.declarations().stream().anyMatch(BodyValidator::cascades)) {
      cascaded.add(property);
    }
    String fallback = property.defaultJson();
    if (fallback != null) {
      checkDefault(shape, property, fallback, name, mapper);
    }
  }

  /**
   * Jakarta Validation enters a nested object only by {@code @Valid}, yet the schema shows its
   * constraints.
   */
  private void warnOfUnchecked() {
    for (Shape shape : root.reachable()) {
      for (Shape.Property property : shape.properties()) {
        Shape held = property.shape().innermostElement();
        if (!cascaded.contains(property)
            && Stream.concat(Stream.of(held), held.variants().stream())
                .anyMatch(each -> each.isBean() && constrained.contains(each))) {
          Log.ENDPOINTS.warn(
              "The constraints inside "
                  + shape.type().getRawClass().getSimpleName()
                  + "."
                  + property.java().name()
                  + " are not checked. Mark it, or its type argument, @Valid.");
        }
      }
    }
  }

  private static List<Annotation> annotations(AnnotatedElement place) {
    return List.of(place.getAnnotations());
  }

  private static boolean cascades(@Nullable AnnotatedElement place) {
    return place != null
        && (place.isAnnotationPresent(Valid.class)
            || cascades(JavaProperty.elementType(JavaProperty.typeOf(place))));
  }

  private void checkDefault(
      Shape shape, Shape.Property property, String json, String name, JsonMapper mapper) {
    ProblemCollector problems = new ProblemCollector();
    Object value;
    try (JsonParser parser = mapper.createParser(json)) {
      parser.nextToken();
      value =
          requireNonNull(property.reader())
              .deserialize(parser, mapper._deserializationContext().assignParser(parser));
      if (parser.nextToken() != null) {
        throw new IllegalArgumentException("More than one value");
      }
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(
          "The @Default of "
              + name
              + " is not valid: it should be "
              + property.shape().expectation()
              + ".",
          e);
    }
    Field field = property.java().field();
    if (field != null && ConstraintChecker.isConstrained(field)) {
      constraints.run(
          () ->
              constraints
                  .validator()
                  .validateValue(shape.type().getRawClass(), field.getName(), value),
          List.of(),
          problems,
          path -> List.of());
    }
    if (problems.count() > 0) {
      throw new IllegalArgumentException(
          "The @Default of "
              + name
              + " is not valid: "
              + problems.toException().problems().get(0).msg()
              + ".");
    }
  }

  @Override
  public void run(@Nullable Object value, List<Object> loc, ProblemCollector problems) {
    check(
        value,
        root,
        /* outermost= */ true,
        loc,
        problems,
        Collections.newSetFromMap(new IdentityHashMap<>(2)));
  }

  /** Below the {@code outermost} objects, the validator follows {@code @Valid} by itself. */
  private void check(
      @Nullable Object held,
      Shape declared,
      boolean outermost,
      List<Object> loc,
      ProblemCollector problems,
      Set<Object> seen) {
    Object value = OmittableModule.content(held);
    if (value == null || problems.isFull() || loc.size() > JsonMappers.MAX_DEPTH) {
      return;
    }
    Shape shape = declared.variantOf(value);
    if (shape.hasIdentity() && !outermost && !seen.add(value)) {
      return;
    }
    if (outermost && constrained.contains(shape)) {
      constraints.run(
          () -> constraints.validator().validate(value),
          loc,
          problems,
          path -> ConstraintChecker.locate(path, shape, loc));
    }
    Shape element = shape.element();
    if (element != null) {
      NullChecker.forEach(
          value,
          problems,
          (step, each) ->
              check(each, element, outermost, ProblemCollector.append(loc, step), problems, seen));
    }
    if (byConstructor.isEmpty() || !shape.type().getRawClass().isInstance(value)) {
      return;
    }
    if (byConstructor.contains(shape)) {
      checkConstructor(value, shape, loc, problems);
    }
    for (Shape.Property property : shape.properties()) {
      if (cascaded.contains(property) && !property.shape().type().isJavaLangObject()) {
        check(
            property.java().valueIn(value),
            property.shape(),
            /* outermost= */ false,
            property.unwrapped() ? loc : ProblemCollector.append(loc, property.name()),
            problems,
            seen);
      }
    }
  }

  private void checkConstructor(
      Object value, Shape shape, List<Object> loc, ProblemCollector problems) {
    Constructor<?> constructor = (Constructor<?>) requireNonNull(shape.creator());
    @Nullable Object[] arguments = new Object[constructor.getParameterCount()];
    Map<Integer, Shape.Property> properties = new HashMap<>();
    for (Shape.Property property : shape.properties()) {
      Parameter parameter = property.java().parameter();
      if (parameter != null && property.java().isCreatorParameter()) {
        int index = ConstraintChecker.indexOf(parameter);
        arguments[index] = property.java().valueIn(value);
        properties.put(index, property);
      }
    }
    constraints.run(
        () ->
            constraints
                .validator()
                .forExecutables()
                .validateConstructorParameters(constructor, arguments),
        loc,
        problems,
        path -> {
          Shape.Property property = properties.get(path.get(1).parameter());
          return property == null
              ? null
              : ConstraintChecker.locate(
                  path.subList(2, path.size()),
                  property.shape(),
                  ProblemCollector.append(loc, property.name()));
        });
  }
}
