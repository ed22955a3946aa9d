package dev.tenon.internal.registration;

import static java.util.Objects.requireNonNull;

import dev.tenon.Factory;
import dev.tenon.Key;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;

/**
 * Describes what a {@link Factory} calls.
 *
 * @param shape the functional interface of {@code function}, whose method is {@code apply}
 * @param listed whether the function takes all dependencies as one list
 * @param async whether the function returns a {@code CompletionStage} of the service
 * @param borrowed whether its result is never closed
 */
public record FactoryDefinition(
    Class<?> shape,
    Object function,
    List<Key<?>> dependencies,
    boolean listed,
    boolean async,
    boolean borrowed) {
  public static FactoryDefinition of(FactoryBase factory) {
    return factory.definition;
  }

  public static FactoryDefinition of(Class<?> shape, Object function, Key<?>... dependencies) {
    requireNonNull(function, "function");
    for (Key<?> dependency : dependencies) {
      requireNonNull(dependency, "dependency");
    }
    return new FactoryDefinition(
        shape,
        function,
        List.of(dependencies),
        /* listed= */ false,
        /* async= */ false,
        /* borrowed= */ false);
  }

  public FactoryDefinition asAsync() {
    return new FactoryDefinition(
        shape, function, dependencies, listed, /* async= */ true, borrowed);
  }

  public FactoryDefinition asListed() {
    return new FactoryDefinition(
        shape, function, dependencies, /* listed= */ true, async, borrowed);
  }

  public FactoryDefinition asBorrowed() {
    return new FactoryDefinition(
        shape, function, dependencies, listed, async, /* borrowed= */ true);
  }

  /** Returns the method to call on the function. */
  public Method method() {
    for (Method method : shape.getDeclaredMethods()) {
      if (Modifier.isAbstract(method.getModifiers())) {
        return method;
      }
    }
    throw new LinkageError(shape + " has no apply method");
  }
}
