package dev.tenon.testing;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Scope;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/** Tells the extension's parameters from those of JUnit and other extensions. */
final class TestParameters {
  private static final List<Class<?>> OWN = List.of(Scope.class, Container.class, TestClient.class);

  private TestParameters() {}

  static boolean isOwn(Key<?> key) {
    return OWN.contains(key.rawType());
  }

  /**
   * Says why a constructor or a {@code @BeforeAll} method gets no service, unless another extension
   * may give the value.
   */
  static void refuseOutsideTest(
      ParameterContext parameter, boolean isRegistered, ExtensionContext context) {
    Key<?> key = key(parameter);
    if (isOwn(key)) {
      throw new ParameterResolutionException(
          "Each test has its own "
              + key
              + ". Take it in the test method, or in a @BeforeEach method.");
    }
    if ((isRegistered || key.rawType().getClassLoader() != null)
        && !mayHaveOtherResolver(parameter.getDeclaringExecutable(), context)) {
      throw new ParameterResolutionException(
          "Each test has its own container, so there is no "
              + key
              + " here. Take it in the test method, a @BeforeEach method"
              + " or an @Inject field; or, if it is a singleton, name it in TenonExtension.share.");
    }
  }

  /** JUnit does not list its resolvers, so this looks wherever one can be registered. */
  private static boolean mayHaveOtherResolver(Executable asking, ExtensionContext context) {
    List<AnnotatedElement> places = new ArrayList<>(List.of(asking.getParameters()));
    places.add(asking);
    for (Class<?> test = context.getRequiredTestClass();
        test != null;
        test = test.getEnclosingClass()) {
      places.add(test);
      places.addAll(
          ReflectionSupport.findFields(test, field -> true, HierarchyTraversalMode.TOP_DOWN));
      for (Constructor<?> constructor : test.getDeclaredConstructors()) {
        places.addAll(List.of(constructor.getParameters()));
      }
    }
    return places.stream().anyMatch(TestParameters::registersResolver)
        || context
            .getConfigurationParameter(
                "junit.jupiter.extensions.autodetection.enabled", Boolean::parseBoolean)
            .orElse(false);
  }

  private static boolean registersResolver(AnnotatedElement place) {
    // A field's declared type need not show what its object is.
    return (place instanceof Field field
            && field.getType() != TenonExtension.class
            && AnnotationSupport.isAnnotated(field, RegisterExtension.class))
        || AnnotationSupport.findRepeatableAnnotations(place, ExtendWith.class).stream()
            .flatMap(mark -> Stream.of(mark.value()))
            .anyMatch(ParameterResolver.class::isAssignableFrom);
  }

  /** Decided without the container, so that it is not built before the test's fields are set. */
  static boolean mayBeService(ParameterContext context, ExtensionContext test) {
    Parameter parameter = context.getParameter();
    return !parameter.getType().getName().startsWith("org.junit.")
        && Arrays.stream(parameter.getAnnotations())
            .noneMatch(
                mark -> mark.annotationType().getName().matches("org\\.(junit|mockito)\\..*"))
        && !isArgument(context, test);
  }

  static boolean belongsToOneTest(ParameterContext parameter, ExtensionContext context) {
    return parameter.getDeclaringExecutable() instanceof Method
        && context.getTestMethod().isPresent();
  }

  /**
   * Whether a parameterized test's source fills it. Of any other template, a plain value is taken
   * to be an argument.
   */
  private static boolean isArgument(ParameterContext parameter, ExtensionContext test) {
    Optional<Boolean> known = ParameterizedArguments.fill(parameter, test);
    if (known.isPresent()) {
      return known.get();
    }
    Key<?> key = key(parameter);
    return parameter.getDeclaringExecutable().equals(test.getTestMethod().orElse(null))
        && AnnotationSupport.isAnnotated(test.getTestMethod(), TestTemplate.class)
        && !AnnotationSupport.isAnnotated(test.getTestMethod(), RepeatedTest.class)
        && !key.isQualified()
        && (key.rawType().isEnum() || key.rawType().getPackageName().equals("java.lang"));
  }

  static Key<?> key(ParameterContext context) {
    Parameter parameter = context.getParameter();
    return key(parameter.getParameterizedType(), parameter.getAnnotations());
  }

  static Key<?> key(Type type, Annotation[] annotations) {
    Key<?> plain = Key.of(type);
    for (Annotation annotation : annotations) {
      try {
        return plain.qualifiedBy(annotation);
      } catch (IllegalArgumentException notAQualifier) {
        // Only the container knows the qualifiers of other libraries.
      }
    }
    return plain;
  }

  /** Whether the test, or a method that runs around it, takes a client. */
  static boolean needsClient(ExtensionContext test) {
    Stream<Method> around =
        test.getRequiredTestInstances().getAllInstances().stream()
            .flatMap(
                instance ->
                    Stream.of(BeforeEach.class, AfterEach.class)
                        .flatMap(
                            mark ->
                                AnnotationSupport.findAnnotatedMethods(
                                    instance.getClass(), mark, HierarchyTraversalMode.TOP_DOWN)
                                    .stream()));
    return Stream.concat(Stream.of(test.getRequiredTestMethod()), around)
            .anyMatch(method -> List.of(method.getParameterTypes()).contains(TestClient.class))
        || test.getRequiredTestInstances().getAllInstances().stream()
            .flatMap(
                instance ->
                    InjectedField.fieldsOf(instance.getClass()).stream()
                        .map(field -> new InjectedField(instance, field)))
            .anyMatch(field -> field.service().rawType() == TestClient.class);
  }
}
