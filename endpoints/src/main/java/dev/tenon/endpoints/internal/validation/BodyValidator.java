package dev.tenon.endpoints.internal.validation;

import static java.util.Objects.requireNonNull;

import dev.tenon.endpoints.Omittable;
import dev.tenon.endpoints.internal.json.JsonMappers;
import dev.tenon.endpoints.internal.json.OmittableModule;
import dev.tenon.endpoints.internal.schema.JavaProperty;
import dev.tenon.endpoints.internal.schema.Shape;
import dev.tenon.endpoints.internal.schema.ShapeRegistry;
import dev.tenon.endpoints.internal.schema.UnionShape;
import jakarta.validation.Valid;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.ClassUtil;

/**
 * Checks the constraints of each object in a body. The validator enters a nested object only by
 * {@code @Valid}, so this walks the body, and hands it each object that it has not reached by
 * itself.
 */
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

  /** Where a property's value is kept, and whether the validator follows it there. */
  private record Entrance(JavaProperty java, boolean followed) {}

  /** The properties that lead to a constraint. */
  private final IdentityHashMap<Shape.Property, Entrance> entered = new IdentityHashMap<>();

  /** The maps whose keys' class has constraints. */
  private final Set<Shape> byKey = new HashSet<>();

  /** The checks of subtypes that their parent does not list, made when a body first has one. */
  private final Map<Class<?>, ConstraintChecker.Check> unlisted = new ConcurrentHashMap<>();

  private final JsonMapper mapper;

  private BodyValidator(ConstraintChecker constraints, Shape root, JsonMapper mapper) {
    this.constraints = constraints;
    this.root = root;
    this.mapper = mapper;
  }

  public static ConstraintChecker.Check of(
      Shape root, ConstraintChecker constraints, JsonMapper mapper) {
    BodyValidator check = new BodyValidator(constraints, root, mapper);
    for (Shape shape : root.reachable()) {
      Class<?> raw = shape.type().getRawClass();
      JavaxConstraints.refuseIn(raw);
      if (shape.type().isMapLikeType()) {
        Class<?> key = shape.type().getKeyType().getRawClass();
        JavaxConstraints.refuseIn(key);
        if (ConstraintChecker.isConstrainedClass(key)) {
          check.byKey.add(shape);
        }
      }
      if (raw.getClassLoader() != null
          && (ConstraintChecker.isConstrainedClass(raw)
              || (shape.type().isAbstract()
                  && shape.variants().isEmpty()
                  && !shape.type().isTypeOrSubTypeOf(JsonNode.class)))) {
        check.constrained.add(shape);
      }
      shape.properties().forEach(property -> check.add(shape, property));
    }
    if (check.constrained.isEmpty() && check.byConstructor.isEmpty() && check.byKey.isEmpty()) {
      return ConstraintChecker.NONE;
    }
    for (Shape shape : root.reachable()) {
      shape.properties().forEach(property -> check.enterIfNeeded(shape, property));
    }
    var unused = constraints.validator();
    return check;
  }

  private void add(Shape shape, Shape.Property property) {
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
    String fallback = property.defaultJson();
    if (fallback != null) {
      checkDefault(shape, property, fallback, name);
    }
  }

  private void enterIfNeeded(Shape owner, Shape.Property property) {
    List<Shape> checked =
        property.shape().reachable().stream()
            .filter(
                shape ->
                    constrained.contains(shape)
                        || byConstructor.contains(shape)
                        || byKey.contains(shape))
            .toList();
    if (checked.isEmpty()) {
      return;
    }
    JavaProperty java = PropertyStorage.of(owner, property, mapper);
    if (java != null) {
      Class<?> held = property.shape().innermostElement().type().getRawClass();
      entered.put(
          property,
          new Entrance(
              java, java.declarations().stream().anyMatch(place -> isFollowed(place, held))));
    } else if (!checked.stream().allMatch(this::isOnlyOpen)) {
      throw new IllegalArgumentException(
          "The constraints inside "
              + owner.type().getRawClass().getSimpleName()
              + "."
              + property.name()
              + " would not be checked, since its value cannot be read back. Keep it in a field named "
              + property.java().name()
              + ", or give it a getter.");
    }
  }

  /** Whether it is checked for no other reason than that a subclass might have constraints. */
  private boolean isOnlyOpen(Shape shape) {
    return !byConstructor.contains(shape)
        && !byKey.contains(shape)
        && !ConstraintChecker.isConstrainedClass(shape.type().getRawClass());
  }

  private static List<Annotation> annotations(AnnotatedElement place) {
    return List.of(place.getAnnotations());
  }

  /**
   * Whether {@code @Valid} surely takes the validator from this place to the objects of a class. On
   * a container it reaches one level down, and no further.
   */
  private static boolean isFollowed(AnnotatedElement place, Class<?> held) {
    AnnotatedType type = requireNonNull(JavaProperty.typeOf(place));
    boolean marked = place.isAnnotationPresent(Valid.class);
    AnnotatedType inner = JavaProperty.elementType(type);
    if (inner == null || isOf(type, held)) {
      return marked && isOf(type, held);
    }
    return (marked
            && isOf(inner, held)
            && Stream.of(Omittable.class, AtomicReference.class, Map.Entry.class)
                .noneMatch(unknown -> isOf(type, unknown)))
        || (type instanceof AnnotatedParameterizedType && isFollowed(inner, held));
  }

  private static boolean isOf(AnnotatedType type, Class<?> raw) {
    return (type.getType() instanceof ParameterizedType generic
            ? generic.getRawType()
            : type.getType())
        .equals(raw);
  }

  private void checkDefault(Shape shape, Shape.Property property, String json, String name) {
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
    new Walk(loc, problems, Collections.newSetFromMap(new IdentityHashMap<>(2))).run(value);
  }

  /** An object that waits for its turn, {@code depth} such objects below the body. */
  private record Waiting(
      Object value, Shape shape, boolean validated, List<Object> loc, int depth) {}

  /**
   * The walk through one body. Objects that may lie in a cycle wait in a queue, so each is checked
   * once, by the shortest way, and a long chain needs no deep stack.
   */
  private final class Walk {
    private final ProblemCollector problems;
    private final Set<Object> seen;
    private final Deque<Waiting> waiting = new ArrayDeque<>(1);
    private final int reportsBefore;
    private List<Object> loc;
    private int depth;

    Walk(List<Object> start, ProblemCollector problems, Set<Object> seen) {
      this.seen = seen;
      this.loc = new ArrayList<>(start);
      this.problems = problems;
      reportsBefore = problems.count();
    }

    void run(@Nullable Object body) {
      visit(body, root, /* validated= */ false);
      for (Waiting next; !hasEnough() && (next = waiting.poll()) != null; ) {
        loc = next.loc;
        depth = next.depth;
        check(next.value, next.shape, next.validated);
      }
    }

    // The elements of a set share their locations, and so never fill the list.
    private boolean hasEnough() {
      return problems.isFull() || problems.count() - reportsBefore >= ViolationCollector.LIMIT;
    }

    private void visit(@Nullable Object held, Shape declared, boolean validated) {
      Object value = OmittableModule.content(held);
      if (value == null || hasEnough()) {
        return;
      }
      if (value instanceof AtomicReference<?> reference) {
        visit(reference.get(), declared, validated);
        return;
      }
      Shape shape = declared.variantOf(value);
      if (!shape.mayLieInCycle()) {
        check(value, shape, validated);
      } else if (depth <= JsonMappers.MAX_DEPTH && seen.add(value)) {
        waiting.add(new Waiting(value, shape, validated, new ArrayList<>(loc), depth + 1));
      }
    }

    private void visitAt(Object step, @Nullable Object held, Shape declared, boolean validated) {
      loc.add(step);
      visit(held, declared, validated);
      loc.remove(loc.size() - 1);
    }

    private void check(Object value, Shape shape, boolean validated) {
      if (shape instanceof UnionShape
          && shape.type().isAbstract()
          && !shape.type().hasRawClass(value.getClass())) {
        if (unlisted.computeIfAbsent(
                value.getClass(),
                type -> of(new ShapeRegistry(mapper).inputs(type, null), constraints, mapper))
            instanceof BodyValidator own) {
          own.new Walk(loc, problems, seen).run(value);
        }
        return;
      }
      if (!validated && constrained.contains(shape)) {
        constraints.run(
            () -> constraints.validator().validate(value),
            loc,
            problems,
            path -> ConstraintChecker.locate(path, shape, loc));
      }
      if (byKey.contains(shape)) {
        checkKeys(value);
      }
      Shape element = shape.element();
      if (element != null) {
        checkElements(value, element, validated);
      }
      if (!shape.type().getRawClass().isInstance(value)) {
        return;
      }
      if (byConstructor.contains(shape)) {
        checkConstructor(value, shape, loc, problems);
      }
      for (Shape.Property property : shape.properties()) {
        Entrance entrance = entered.get(property);
        if (entrance != null) {
          JavaProperty java = entrance.java;
          boolean followed = entrance.followed;
          Object member = java.isStored() ? java.valueIn(value) : java.valueOrGetterResultIn(value);
          if (property.unwrapped()) {
            visit(member, property.shape(), followed);
          } else {
            visitAt(property.name(), member, property.shape(), followed);
          }
        }
      }
    }

    private void checkKeys(Object map) {
      Collection<?> keys =
          map instanceof Map<?, ?> all
              ? all.keySet()
              : map instanceof Map.Entry<?, ?> one ? List.of(one.getKey()) : List.of();
      for (Object key : keys) {
        if (key != null && !hasEnough()) {
          List<Object> at =
              ProblemCollector.append(loc, ProblemCollector.shortenedName(key.toString()));
          constraints.run(() -> constraints.validator().validate(key), at, problems, path -> at);
        }
      }
    }

    private void checkElements(Object container, Shape element, boolean validated) {
      if (container instanceof Collection<?> elements && !(container instanceof List<?>)) {
        // A set does not keep the order that was sent, so an index would name another element.
        elements.forEach(each -> visit(each, element, validated));
      } else if (isContainer(container)) {
        NullChecker.forEach(
            container, problems, (step, each) -> visitAt(step, each, element, validated));
      } else if (container.getClass().getClassLoader() != null) {
        // A class of the application's that Jackson creates from a list or a map, which it keeps.
        Class<?> held = element.innermostElement().type().getRawClass();
        for (Field field : container.getClass().getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())) {
            ClassUtil.checkAndFixAccess(field, true);
            Object kept = JavaProperty.valueOf(field, container);
            if (isContainer(kept)) {
              checkElements(requireNonNull(kept), element, isFollowed(field, held));
            }
          }
        }
      }
    }
  }

  private static boolean isContainer(@Nullable Object value) {
    return value instanceof Collection<?>
        || value instanceof Map<?, ?>
        || value instanceof Map.Entry<?, ?>
        || value instanceof Object[];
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
