package dev.tenon.testing;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Scope;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;

/** Tells the extension's parameters from those of JUnit and other extensions. */
final class TestParameters {
  private static final List<Class<?>> OWN = List.of(Scope.class, Container.class, TestClient.class);

  private TestParameters() {}

  static boolean isOwn(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    if (OWN.contains(type) && !belongsToOneTest(parameter, context)) {
      throw new ParameterResolutionException(
          "Each test has its own "
              + type.getSimpleName()
              + ". Take it in the test method, or in a @BeforeEach method.");
    }
    return OWN.contains(type);
  }

  /** Decided without the container, so that it is not built before the test's fields are set. */
  static boolean mayBeService(ParameterContext context, ExtensionContext test) {
    Parameter parameter = context.getParameter();
    return belongsToOneTest(context, test)
        && !parameter.getType().getName().startsWith("org.junit.")
        && Arrays.stream(parameter.getAnnotations())
            .noneMatch(
                mark -> mark.annotationType().getName().matches("org\\.(junit|mockito)\\..*"))
        && !isArgument(context, test);
  }

  private static boolean belongsToOneTest(ParameterContext parameter, ExtensionContext context) {
    return parameter.getDeclaringExecutable() instanceof Method
        && context.getTestMethod().isPresent();
  }

  /** Whether it is a plain value of a parameterized test. */
  private static boolean isArgument(ParameterContext parameter, ExtensionContext test) {
    Key<?> key = key(parameter);
    return parameter.getDeclaringExecutable().equals(test.getRequiredTestMethod())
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
        .anyMatch(method -> List.of(method.getParameterTypes()).contains(TestClient.class));
  }
}
