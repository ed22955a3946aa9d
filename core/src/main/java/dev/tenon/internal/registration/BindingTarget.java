package dev.tenon.internal.registration;

import dev.tenon.Factory;
import dev.tenon.Key;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How a registration gets its value. */
public sealed interface BindingTarget {
  /** By constructing a class. */
  record ConstructorTarget(Class<?> implementation) implements BindingTarget {}

  /** By running a factory. */
  record FactoryTarget(Factory<?> factory) implements BindingTarget {}

  /** By calling a {@code @Provides} method. */
  record ProvidesTarget(Object module, Method method, boolean async) implements BindingTarget {}

  /** By calling a method of another service. */
  record MethodCallTarget(Key<?> receiver, Method method) implements BindingTarget {}

  /** It is an interface that Tenon implements, whose methods create products. */
  record AssistedFactoryTarget(@Nullable Class<?> implementation) implements BindingTarget {}

  /**
   * By a method of an assisted factory.
   *
   * @param arguments for each assisted parameter of the constructor, that of the method
   */
  record AssistedProductTarget(
      Constructor<?> constructor, Type type, Map<Integer, Integer> arguments)
      implements BindingTarget {}

  /** It is a record that is filled at build, and is an instance from then on. */
  record SettingsTarget(Function<String, @Nullable String> lookup) implements BindingTarget {}

  /** It is given at registration. */
  record InstanceTarget(Object value) implements BindingTarget {}

  /** It is given to each scope. */
  record ScopeInputTarget() implements BindingTarget {}

  /** It is another service. */
  record AliasTarget(Key<?> key) implements BindingTarget {}

  /** It is a list of other services, or a map of them if they have names. */
  record CollectionTarget(List<Key<?>> elements, @Nullable List<String> names)
      implements BindingTarget {}
}
