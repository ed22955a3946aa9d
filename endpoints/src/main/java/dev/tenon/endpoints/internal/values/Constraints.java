package dev.tenon.endpoints.internal.values;

import dev.tenon.InjectionPoint;
import dev.tenon.endpoints.internal.json.Shape;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objenesis.ObjenesisStd;

/**
 * Runs Jakarta Validation on request values. No validator is even made unless some value has a
 * constraint.
 */
public final class Constraints {
  /** Checks one value. */
  public interface Check {
    void run(@Nullable Object value, List<Object> loc, Problems problems);
  }

  static final Check NONE = (value, loc, problems) -> {};

  private static final Map<String, String> CODES =
      Map.of(
          "NotNull",
          "missing",
          "Min",
          "greater_than_equal",
          "Max",
          "less_than_equal",
          "Positive",
          "greater_than",
          "Negative",
          "less_than",
          "Pattern",
          "string_pattern_mismatch");

  private @Nullable Validator validator;

  private synchronized Validator validator() {
    if (validator == null) {
      validator =
          Validation.byProvider(org.hibernate.validator.HibernateValidator.class)
              .configure()
              .messageInterpolator(new Messages())
              .buildValidatorFactory()
              .getValidator();
    }
    return validator;
  }

  /** The check of the constraints on an injection point itself. */
  Check onPoint(InjectionPoint point, @Nullable Shape shape) {
    if (!isConstrained(point.element())) {
      return NONE;
    }
    Function<@Nullable Object, Stream<? extends ConstraintViolation<?>>> validate =
        point.element() instanceof Field field
            ? value -> validator().validateValue(point.owner(), field.getName(), value).stream()
            : onParameter(point.owner(), (Parameter) point.element());
    // A constraint that does not fit its type fails now, at start-up.
    var unused = validate.apply(Declared.of(point.type()).optional() ? Optional.empty() : null);
    int ownSteps = point.element() instanceof Field ? 1 : 2;
    return (value, loc, problems) -> report(validate.apply(value), ownSteps, shape, loc, problems);
  }

  private Function<@Nullable Object, Stream<? extends ConstraintViolation<?>>> onParameter(
      Class<?> owner, Parameter parameter) {
    Executable executable = parameter.getDeclaringExecutable();
    if (Modifier.isStatic(executable.getModifiers())) {
      throw new IllegalArgumentException(
          "Jakarta Validation does not check static methods. Make it an instance method.");
    }
    int index = List.of(executable.getParameters()).indexOf(parameter);
    var executables = validator().forExecutables();
    // The API wants the method's receiver, for its class alone; the real one may need this very
    // value.
    Object receiver =
        executable instanceof Method ? new ObjenesisStd(false).newInstance(owner) : owner;
    return value -> {
      Object[] arguments = new Object[executable.getParameterCount()];
      arguments[index] = value;
      Set<? extends ConstraintViolation<?>> found =
          executable instanceof Method method
              ? executables.validateParameters(receiver, method, arguments)
              : executables.validateConstructorParameters((Constructor<?>) executable, arguments);
      return found.stream()
          .filter(
              violation ->
                  steps(violation).get(1).getKind() == ElementKind.PARAMETER
                      && steps(violation).get(1).as(Path.ParameterNode.class).getParameterIndex()
                          == index);
    };
  }

  /** The check of the constraints inside a body, or inside each of its elements. */
  Check onBody(Shape shape) {
    Shape element = shape.element;
    if (element != null) {
      Check each = element != shape ? onBody(element) : NONE;
      return each == NONE
          ? NONE
          : (value, loc, problems) -> {
            if (value != null) {
              BodyFaults.forEach(
                  value, (step, item) -> each.run(item, Problems.below(loc, step), problems));
            }
          };
    }
    if (!shape.isBean() || !isConstrainedClass(shape.type.getRawClass())) {
      return NONE;
    }
    Validator ready = validator();
    return (value, loc, problems) -> {
      if (value != null && !problems.isFull()) {
        report(ready.validate(value).stream(), 0, shape, loc, problems);
      }
    };
  }

  private static boolean isConstrainedClass(Class<?> type) {
    return type != Object.class
        && (isConstrained(type)
            || Stream.<AnnotatedElement[]>of(type.getDeclaredFields(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .anyMatch(Constraints::isConstrained)
            || Stream.concat(
                    Stream.<Class<?>>ofNullable(type.getSuperclass()),
                    Arrays.stream(type.getInterfaces()))
                .anyMatch(Constraints::isConstrainedClass));
  }

  private static boolean isConstrained(AnnotatedElement element) {
    for (Annotation annotation : element.getAnnotations()) {
      Class<?> enclosing = annotation.annotationType().getEnclosingClass();
      if (annotation instanceof Valid
          || annotation.annotationType().isAnnotationPresent(Constraint.class)
          || (enclosing != null && enclosing.isAnnotationPresent(Constraint.class))) {
        return true;
      }
    }
    return typeOf(element) instanceof AnnotatedParameterizedType generic
        && Arrays.stream(generic.getAnnotatedActualTypeArguments())
            .anyMatch(Constraints::isConstrained);
  }

  /**
   * The annotated type of a parameter, a field or a method's result; or the element itself if it is
   * one.
   */
  public static @Nullable AnnotatedType typeOf(AnnotatedElement element) {
    if (element instanceof Parameter parameter) {
      return parameter.getAnnotatedType();
    }
    if (element instanceof Field field) {
      return field.getAnnotatedType();
    }
    if (element instanceof Method method) {
      return method.getAnnotatedReturnType();
    }
    return element instanceof AnnotatedType type ? type : null;
  }

  private static List<Path.Node> steps(ConstraintViolation<?> violation) {
    List<Path.Node> steps = new ArrayList<>();
    violation.getPropertyPath().forEach(steps::add);
    return steps;
  }

  private static void report(
      Stream<? extends ConstraintViolation<?>> violations,
      int skipped,
      @Nullable Shape shape,
      List<Object> loc,
      Problems problems) {
    // They come as a set; a client should see the same order each time.
    violations
        .sorted(
            Comparator.comparing(
                violation -> violation.getPropertyPath() + violation.getMessageTemplate()))
        .forEachOrdered(
            violation -> {
              String name =
                  violation
                      .getConstraintDescriptor()
                      .getAnnotation()
                      .annotationType()
                      .getSimpleName();
              List<Path.Node> steps = steps(violation);
              problems.add(
                  CODES.getOrDefault(
                      name, name.replaceAll("(?<=.)(?=\\p{Upper})", "_").toLowerCase(Locale.ROOT)),
                  locate(steps.subList(skipped, steps.size()), shape, loc),
                  violation.getMessage());
            });
  }

  /** Follows a violation's path by the names that the client used. */
  private static List<Object> locate(
      List<Path.Node> steps, @Nullable Shape start, List<Object> base) {
    List<Object> loc = new ArrayList<>(base);
    Shape shape = start;
    for (Path.Node step : steps) {
      if (step.isInIterable()) {
        if (step.getIndex() != null || step.getKey() != null) {
          loc.add(step.getIndex() != null ? step.getIndex() : (Object) step.getKey().toString());
        }
        shape = shape == null ? null : shape.element;
      }
      if (step.getKind() == ElementKind.PROPERTY) {
        Optional<Shape.Property> property =
            shape == null
                ? Optional.empty()
                : shape.properties.stream()
                    .filter(each -> each.javaName().equals(step.getName()))
                    .findFirst();
        loc.add(property.map(Shape.Property::name).orElse(step.getName()));
        shape = property.map(Shape.Property::shape).orElse(null);
      }
    }
    return loc;
  }
}
