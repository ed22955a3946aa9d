package dev.tenon.testing;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.platform.commons.support.ModifierSupport;

/**
 * Asks JUnit which parameters a parameterized test's source fills. It uses reflection, as that
 * module may be absent.
 */
final class ParameterizedArguments {
  private static final String PACKAGE = "org.junit.jupiter.params.";

  private ParameterizedArguments() {}

  /** Empty unless the parameter belongs to a parameterized method or constructor. */
  static Optional<Boolean> fill(ParameterContext parameter, ExtensionContext test) {
    try {
      Class<?> type = api("ParameterInfo");
      Object info = type.getMethod("get", ExtensionContext.class).invoke(null, test);
      if (info == null) {
        return Optional.empty();
      }
      Class<?> declarationsType = api("support.ParameterDeclarations");
      Object declarations = type.getMethod("getDeclarations").invoke(info);
      Executable executable = parameter.getDeclaringExecutable();
      boolean isClassCallback =
          Arrays.stream(executable.getAnnotations())
              .anyMatch(
                  mark -> mark.annotationType().getName().endsWith("ParameterizedClassInvocation"));
      if (!isClassCallback
          && !declarationsType
              .getMethod("getSourceElement")
              .invoke(declarations)
              .equals(executable)) {
        return Optional.empty();
      }
      int arguments =
          (int)
              api("aggregator.ArgumentsAccessor")
                  .getMethod("size")
                  .invoke(type.getMethod("getArguments").invoke(info));
      int indexed = ((List<?>) declarationsType.getMethod("getAll").invoke(declarations)).size();
      // The constructor of a nested class takes its enclosing object first.
      boolean inner =
          executable instanceof Constructor<?>
              && ModifierSupport.isNotStatic(executable.getDeclaringClass())
              && executable.getDeclaringClass().isMemberClass();
      return Optional.of(parameter.getIndex() - (inner ? 1 : 0) < Math.min(arguments, indexed));
    } catch (ReflectiveOperationException absentOrOlder) {
      return Optional.empty();
    }
  }

  private static Class<?> api(String name) throws ClassNotFoundException {
    return Class.forName(PACKAGE + name, false, ExtensionContext.class.getClassLoader());
  }
}
