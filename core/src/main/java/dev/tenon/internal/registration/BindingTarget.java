package dev.tenon.internal.registration;

import dev.tenon.Factory;
import dev.tenon.Key;
import dev.tenon.internal.support.WiredService;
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
      Constructor<?> constructor,
      Type type,
      Map<Integer, Integer> arguments,
      List<Class<?>> declaredExceptions)
      implements BindingTarget {}

  /** It is the caller's object, whose members are injected. */
  record MembersTarget(Class<?> type) implements BindingTarget {}

  /** It is an array of the objects that need each other through their members. */
  record MemberCycleTarget() implements BindingTarget {}

  /** By calls that another container's rules chose. */
  record WiredTarget(WiredService service) implements BindingTarget {}

  /** It is a record that is filled at build, and is an instance from then on. */
  record SettingsTarget(Function<String, @Nullable String> lookup) implements BindingTarget {}

  /**
   * It is given at registration.
   *
   * @param reached the services that another container's rules inject into it
   */
  record InstanceTarget(Object value, List<Key<?>> reached) implements BindingTarget {
    public InstanceTarget(Object value) {
      this(value, List.of());
    }
  }

  /** It is given to each scope. */
  record ScopeInputTarget() implements BindingTarget {}

  /**
   * It is another service.
   *
   * @param undecorated whether it is what lies inside that service's decorators
   */
  record AliasTarget(Key<?> key, boolean undecorated) implements BindingTarget {
    public AliasTarget(Key<?> key) {
      this(key, /* undecorated= */ false);
    }
  }

  /** It is a list of other services, or a map of them if they have names. */
  record CollectionTarget(List<Key<?>> elements, @Nullable List<Object> names)
      implements BindingTarget {}
}
