package dev.tenon.internal.registration;

import dev.tenon.Factory;
import dev.tenon.Key;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a registration gets its value. */
public sealed interface Recipe {
  /** By constructing a class. */
  record Construct(Class<?> implementation) implements Recipe {}

  /** By running a factory. */
  record Run(Factory<?> factory) implements Recipe {}

  /** By calling a {@code @Provides} method. */
  record Provide(Object module, Method method, boolean async) implements Recipe {}

  /** By calling a method of another service. */
  record Call(Key<?> receiver, Method method) implements Recipe {}

  /** It is given at registration. */
  record Instance(Object value) implements Recipe {}

  /** It is given to each scope. */
  record Input() implements Recipe {}

  /** It is another service. */
  record Alias(Key<?> target) implements Recipe {}

  /** It is a list of other services, or a map of them if they have names. */
  record Gather(List<Key<?>> elements, @Nullable List<String> names) implements Recipe {}
}
