package dev.tenon.guice.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.inject.Binding;
import com.google.inject.spi.BindingScopingVisitor;
import com.google.inject.spi.BindingTargetVisitor;
import com.google.inject.spi.ConstructorBinding;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.Element;
import com.google.inject.spi.ElementVisitor;
import com.google.inject.spi.Elements;
import com.google.inject.spi.HasDependencies;
import com.google.inject.spi.InjectionPoint;
import com.google.inject.spi.InstanceBinding;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.ProviderInstanceBinding;
import com.google.inject.spi.ProviderKeyBinding;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Shows a binding through the interface of its kind, such as {@link LinkedKeyBinding}. It is a
 * proxy because those interfaces differ between Guice 6 and 7. What the injector adds nothing to is
 * answered by the recorded element.
 */
@SuppressWarnings("unchecked") // It was looked up by a key of that type.
record InjectorBinding(ResolvedBinding resolved) implements InvocationHandler {
  private static final List<Class<?>> KINDS =
      List.of(
          InstanceBinding.class,
          LinkedKeyBinding.class,
          ProviderKeyBinding.class,
          ProviderInstanceBinding.class);

  static <T> Binding<T> of(ResolvedBinding resolved) {
    Class<?> kind = resolved.constructor != null ? ConstructorBinding.class : Binding.class;
    for (Class<?> each : KINDS) {
      kind = each.isInstance(resolved.element) ? each : kind;
    }
    Class<?>[] types =
        kind == Binding.class || !(resolved.element instanceof HasDependencies)
            ? new Class<?>[] {kind}
            : new Class<?>[] {kind, HasDependencies.class};
    return (Binding<T>)
        Proxy.newProxyInstance(
            Binding.class.getClassLoader(), types, new InjectorBinding(resolved));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    Binding<Object> self = (Binding<Object>) proxy;
    return switch (method.getName()) {
      case "getKey" -> resolved.key;
      case "getProvider" -> resolved;
      case "getSource" -> resolved.source;
      case "acceptVisitor" -> ((ElementVisitor<?>) arguments[0]).visit(self);
      case "acceptScopingVisitor" -> scoping().accept((BindingScopingVisitor<?>) arguments[0]);
      case "acceptTargetVisitor" ->
          visitTarget(self, (BindingTargetVisitor<Object, ?>) arguments[0]);
      case "equals" ->
          arguments[0] instanceof Proxy && equals(Proxy.getInvocationHandler(arguments[0]));
      case "hashCode" -> hashCode();
      case "toString" -> "Binding[" + Keys.name(resolved.key) + " at " + resolved.source + "]";
      default ->
          resolved.constructor != null && method.getDeclaringClass() != Element.class
              ? ofConstructor(resolved.constructor, method)
              : ofElement(method, arguments);
    };
  }

  // That of an unscoped link is its target's, since Scopes.isSingleton follows only Guice's own
  // links.
  private Scoping scoping() {
    ResolvedBinding holder = resolved;
    while (holder.isAlias()) {
      holder = requireNonNull(holder.link);
    }
    return holder.instance != null ? Scoping.EAGER : holder.scoping;
  }

  private @Nullable Object visitTarget(
      Binding<Object> self, BindingTargetVisitor<Object, ?> visitor) {
    if (self instanceof ConstructorBinding<Object> constructed) {
      return visitor.visit(constructed);
    }
    if (self instanceof LinkedKeyBinding<Object> linked) {
      return visitor.visit(linked);
    }
    if (self instanceof InstanceBinding<Object> given) {
      return visitor.visit(given);
    }
    if (self instanceof ProviderKeyBinding<Object> provided) {
      return visitor.visit(provided);
    }
    // The element knows the visitors of extensions, such as that of a provider method.
    return ((Binding<Object>) element()).acceptTargetVisitor(visitor);
  }

  private static Object ofConstructor(InjectionPoint constructor, Method method) {
    Set<InjectionPoint> members =
        InjectionPoint.forInstanceMethodsAndFields(constructor.getDeclaringType());
    return switch (method.getName()) {
      case "getConstructor" -> constructor;
      case "getInjectableMembers" -> members;
      case "getDependencies" ->
          Dependency.forInjectionPoints(
              ImmutableSet.<InjectionPoint>builder().add(constructor).addAll(members).build());
      case "getMethodInterceptors" -> Map.of();
      default -> throw new UnsupportedOperationException(method.toString());
    };
  }

  private @Nullable Object ofElement(Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(element(), arguments);
    } catch (InvocationTargetException thrown) {
      throw requireNonNull(thrown.getCause());
    }
  }

  private Element element() {
    return resolved.element != null
        ? resolved.element
        : Elements.getElements(binder -> binder.withSource(resolved.source).bind(resolved.key))
            .get(0);
  }
}
