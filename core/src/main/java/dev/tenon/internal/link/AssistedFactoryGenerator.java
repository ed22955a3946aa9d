package dev.tenon.internal.link;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.bytecode.AssistedFactoryClassWriter;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Implements an assisted factory: by a class beside its interface, or else by a slower proxy. */
final class AssistedFactoryGenerator {
  private static final MethodType MAKERS_AND_WORKSHOP = MethodType.genericMethodType(2);

  private AssistedFactoryGenerator() {}

  static String signature(Method method) {
    return method.getName()
        + MethodType.methodType(method.getReturnType(), method.getParameterTypes())
            .descriptorString();
  }

  /**
   * Takes one {@link BiFunction} for each method, and the object to pass them. {@code inside} is
   * null if the interface's package is closed to Tenon.
   */
  static MethodHandle constructor(
      Class<?> factoryType, List<Method> methods, MethodHandles.@Nullable Lookup inside) {
    try {
      Class<?> written = inside == null ? null : define(factoryType, methods, inside);
      if (written != null && factoryType.isAssignableFrom(written)) {
        return requireNonNull(inside)
            .findConstructor(written, AssistedFactoryClassWriter.CONSTRUCTOR)
            .asType(MAKERS_AND_WORKSHOP);
      }
      Map<String, Integer> indexes = new HashMap<>();
      methods.forEach(method -> indexes.put(signature(method), indexes.size()));
      MethodType type = MAKERS_AND_WORKSHOP.insertParameterTypes(0, Class.class, Map.class);
      return MethodHandles.insertArguments(
          MethodHandles.lookup().findStatic(AssistedFactoryGenerator.class, "proxy", type),
          0,
          factoryType,
          indexes);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("No class could implement " + factoryType.getName(), e);
    }
  }

  private static Class<?> define(
      Class<?> factoryType, List<Method> methods, MethodHandles.Lookup inside)
      throws ReflectiveOperationException {
    String name = factoryType.getName() + "$$Tenon";
    try {
      return inside.defineClass(AssistedFactoryClassWriter.write(name, factoryType, methods));
    } catch (LinkageError definedAlready) {
      return inside.findClass(name);
    }
  }

  @SuppressWarnings({"UnusedMethod", "unchecked"}) // Called through its handle, with such an array.
  private static Object proxy(
      Class<?> factoryType, Map<String, Integer> indexes, Object makers, Object context) {
    BiFunction<Object, Object[], Object>[] functions =
        (BiFunction<Object, Object[], Object>[]) makers;
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          Integer index = indexes.get(signature(method));
          if (index != null) {
            return functions[index].apply(context, arguments == null ? new Object[0] : arguments);
          }
          if (method.isDefault()) {
            return InvocationHandler.invokeDefault(proxy, method, arguments);
          }
          return switch (method.getName()) {
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            default -> factoryType.getName();
          };
        };
    return Proxy.newProxyInstance(
        factoryType.getClassLoader(), new Class<?>[] {factoryType}, handler);
  }
}
