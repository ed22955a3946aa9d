package dev.tenon.endpoints.internal.validation;

import dev.tenon.InjectionPoint;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Omittable;
import dev.tenon.endpoints.internal.json.OmittableModule;
import dev.tenon.endpoints.internal.schema.JavaProperty;
import dev.tenon.endpoints.internal.schema.Shape;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.Types;
import dev.tenon.internal.support.Versions;
import jakarta.validation.ElementKind;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.ValidationException;
import jakarta.validation.Validator;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.valueextraction.ExtractedValue;
import jakarta.validation.valueextraction.ValueExtractor;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objenesis.ObjenesisStd;

/**
 * Runs Jakarta Validation on request values. No validator is even made unless some value has a
 * constraint.
 */
public final class ConstraintChecker {
  /** Checks one value. */
  public interface Check {
    void run(@Nullable Object value, List<Object> loc, ProblemCollector problems);
  }

  public static final Check NONE = (value, loc, problems) -> {};

  private static final class OmittableExtractor
      implements ValueExtractor<Omittable<@ExtractedValue ?>> {
    @Override
    public void extractValues(Omittable<?> value, ValueReceiver receiver) {
      if (value.isPresent()) {
        receiver.value(null, OmittableModule.content(value));
      }
    }
  }

  private final ViolationCollector violations = new ViolationCollector();

  private @Nullable Validator validator;

  /**
   * Starts the validator on another thread, if a handler is likely to need it. That takes about as
   * long as starting Jackson.
   */
  public void startEarlyFor(List<Class<?>> controllers) {
    if (controllers.stream().anyMatch(ConstraintChecker::takesConstrained)) {
      Thread starter = new Thread(this::warmUp, "tenon-validator-start");
      starter.setDaemon(true);
      starter.start();
    }
  }

  private static boolean takesConstrained(Class<?> controller) {
    for (Method method : controller.getDeclaredMethods()) {
      for (Parameter parameter : method.getParameters()) {
        if (isConstrained(parameter)
            || (parameter.isAnnotationPresent(Body.class)
                && isConstrainedClass(parameter.getType()))) {
          return true;
        }
      }
    }
    return false;
  }

  // Not on a class of the application's, whose initializer may be what waits for this thread.
  private record Sample(@NotNull String text) {}

  private void warmUp() {
    try {
      validator().validate(new Sample(""));
    } catch (RuntimeException | LinkageError e) {
      // The thread that needs the validator meets the same failure, and reports it.
    }
  }

  synchronized Validator validator() {
    if (validator == null) {
      Versions.require(
          "Hibernate Validator 8.0",
          "org.hibernate.validator.constraints.UUID",
          ConstraintChecker.class);
      validator =
          Validation.byProvider(org.hibernate.validator.HibernateValidator.class)
              .configure()
              .messageInterpolator(violations)
              .addValueExtractor(new OmittableExtractor())
              .buildValidatorFactory()
              .getValidator();
    }
    return validator;
  }

  /** The check of the constraints on an injection point itself. */
  public Check onPoint(InjectionPoint point, @Nullable Shape shape) {
    JavaxConstraints.refuseOn(point.element(), "it");
    if (!isConstrained(point.element())) {
      return NONE;
    }
    Consumer<@Nullable Object> validate =
        point.element() instanceof Field field
            ? value -> validator().validateValue(point.owner(), field.getName(), value)
            : onParameter(point.owner(), (Parameter) point.element());
    // A constraint that does not fit its type fails now, at start-up.
    violations.collect(
        () -> validate.accept(Types.raw(point.type()) == Optional.class ? Optional.empty() : null),
        new ArrayList<>());
    int index = point.element() instanceof Parameter parameter ? indexOf(parameter) : -1;
    return (value, loc, problems) ->
        run(
            () -> validate.accept(value),
            loc,
            problems,
            path ->
                index < 0 || path.get(1).parameter() == index
                    ? locate(path.subList(index < 0 ? 1 : 2, path.size()), shape, loc)
                    : null);
  }

  static int indexOf(Parameter parameter) {
    return List.of(parameter.getDeclaringExecutable().getParameters()).indexOf(parameter);
  }

  private Consumer<@Nullable Object> onParameter(Class<?> owner, Parameter parameter) {
    Executable executable = parameter.getDeclaringExecutable();
    if (Modifier.isStatic(executable.getModifiers())) {
      throw new IllegalArgumentException(
          "Jakarta Validation does not check static methods. Make it an instance method.");
    }
    if (executable.isSynthetic()) {
      throw new IllegalArgumentException(
          "Jakarta Validation does not check a constructor that takes a value class. Check the value in an init block.");
    }
    int index = indexOf(parameter);
    var executables = validator().forExecutables();
    // The API wants the method's receiver, for its class alone; the real one may need this very
    // value.
    Object receiver =
        executable instanceof Method ? new ObjenesisStd(false).newInstance(owner) : owner;
    return value -> {
      Object[] arguments = new Object[executable.getParameterCount()];
      arguments[index] = value;
      if (executable instanceof Method method) {
        executables.validateParameters(receiver, method, arguments);
      } else {
        executables.validateConstructorParameters((Constructor<?>) executable, arguments);
      }
    };
  }

  /** Runs the validator, and reports each violation whose path has a {@code place}. */
  void run(
      Runnable validation,
      List<Object> loc,
      ProblemCollector problems,
      Function<List<ViolationCollector.Step>, @Nullable List<Object>> place) {
    List<ViolationCollector.Violation> found = new ArrayList<>();
    RuntimeException failure = null;
    try {
      violations.collect(validation, found);
    } catch (RuntimeException e) {
      failure = e;
    }
    for (ViolationCollector.Violation violation : found) {
      List<Object> at = place.apply(violation.path());
      if (at != null) {
        problems.add(violation.code(), at, violation.message());
      }
    }
    if (failure != null) {
      handleValidatorFailure(failure, loc, problems);
    }
  }

  /**
   * An accessor that throws refuses the value. So does a validator, given a value that is already
   * known to be bad.
   */
  private static void handleValidatorFailure(
      RuntimeException failure, List<Object> loc, ProblemCollector problems) {
    for (Throwable each = failure; each != null; each = each.getCause()) {
      if (each instanceof HttpException deliberate) {
        throw deliberate;
      }
    }
    if (problems.has(loc) && failure.getCause() != null) {
      return;
    }
    // The validator words its own complaints, and passes on what an accessor throws as it is.
    Throwable cause = failure.getCause();
    boolean fromAccessor =
        cause instanceof InvocationTargetException
            || (cause != null && Objects.equals(cause.getMessage(), failure.getMessage()));
    if (failure instanceof ValidationException && !fromAccessor) {
      throw failure;
    }
    problems.add("value_error", List.copyOf(loc), "Input was not accepted");
  }

  static boolean isConstrainedClass(Class<?> type) {
    return type != Object.class
        && (isConstrained(type)
            || Stream.<AnnotatedElement[]>of(type.getDeclaredFields(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .anyMatch(ConstraintChecker::isConstrained)
            || Stream.concat(
                    Stream.<Class<?>>ofNullable(type.getSuperclass()),
                    Arrays.stream(type.getInterfaces()))
                .anyMatch(ConstraintChecker::isConstrainedClass));
  }

  /** Whether checking the element may run a validator of the application's. */
  public static boolean hasCustom(AnnotatedElement element) {
    for (Annotation annotation : element.getAnnotations()) {
      Class<?> type = annotation.annotationType();
      if (KnownAnnotation.isConstraint(annotation)
          && !type.getName().startsWith("jakarta.validation.")
          && !type.getName().startsWith("org.hibernate.validator.")) {
        return true;
      }
    }
    return JavaProperty.typeOf(element) instanceof AnnotatedParameterizedType generic
        && Arrays.stream(generic.getAnnotatedActualTypeArguments())
            .anyMatch(ConstraintChecker::hasCustom);
  }

  static boolean isConstrained(AnnotatedElement element) {
    for (Annotation annotation : element.getAnnotations()) {
      if (annotation instanceof Valid || KnownAnnotation.isConstraint(annotation)) {
        return true;
      }
    }
    return JavaProperty.typeOf(element) instanceof AnnotatedParameterizedType generic
        && Arrays.stream(generic.getAnnotatedActualTypeArguments())
            .anyMatch(ConstraintChecker::isConstrained);
  }

  /** Follows a violation's path by the names that the client used. */
  static List<Object> locate(
      List<ViolationCollector.Step> steps, @Nullable Shape start, List<Object> base) {
    List<Object> loc = new ArrayList<>(base);
    Shape shape = start;
    for (ViolationCollector.Step step : steps) {
      if (step.inContainer()) {
        if (step.place() != null) {
          loc.add(step.place());
        }
        shape = shape == null ? null : shape.element();
      }
      if (step.kind() == ElementKind.PROPERTY) {
        Optional<Shape.Property> property =
            Stream.ofNullable(shape)
                .flatMap(each -> Stream.concat(Stream.of(each), each.variants().stream()))
                .flatMap(each -> each.properties().stream())
                .filter(each -> each.java().name().equals(step.name()))
                .findFirst();
        if (property.filter(Shape.Property::unwrapped).isEmpty()) {
          loc.add(property.map(Shape.Property::name).orElse(String.valueOf(step.name())));
        }
        shape = property.map(Shape.Property::shape).orElse(null);
      }
    }
    return loc;
  }
}
