package dev.tenon.guice.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.inject.ProvisionException;
import com.google.inject.util.Providers;
import dev.tenon.Lifetime;
import dev.tenon.ResolutionException;
import dev.tenon.internal.support.CreationOwner;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs steps by reflection, where a plan of Tenon's cannot: in a cycle, inside a custom scope,
 * under a provision listener, and on an existing object.
 *
 * <p>Cycles follow Guice. Each thread knows the cyclic bindings that it is creating. One that is
 * needed again gives its object if the constructor has returned, and else a proxy of the interface
 * that was asked for. That check comes before Tenon is asked, which would report a cycle.
 */
final class Interpreter {
  private static final Object[] NO_ARGUMENTS = {};

  /** What one creation is given: an assisted factory's arguments, and whom it is for. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Request(@Nullable Object[] arguments, @Nullable CreationOwner owner) {}

  /** One creation in progress. It also serves the proxies that stand in for its object. */
  private static final class Construction implements InvocationHandler {
    volatile @Nullable Object instance;

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
        throws Throwable {
      Object target = instance;
      if (target == null) {
        throw new IllegalStateException(
            "This proxy stands in for an object in a circular dependency, which is not constructed yet. Use it after injection.");
      }
      try {
        method.trySetAccessible();
        return method.invoke(target, arguments);
      } catch (InvocationTargetException thrown) {
        throw requireNonNull(thrown.getCause());
      }
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // One for each injector.
  private final ThreadLocal<Map<ResolvedBinding, Construction>> constructions =
      ThreadLocal.withInitial(HashMap::new);

  private final boolean refusesCycles;

  Interpreter(boolean refusesCycles) {
    this.refusesCycles = refusesCycles;
  }

  @Nullable Object findInCycle(
      ResolvedBinding binding, Class<?> expected, @Nullable CreationOwner owner) {
    Map<ResolvedBinding, Construction> current = constructions.get();
    if (binding.isCreated || current.isEmpty()) {
      return binding.resolve(owner);
    }
    if (binding.isCollection) {
      return run(binding, new Request(NO_ARGUMENTS, owner), null);
    }
    if (binding.link != null) {
      // A scope must not be entered twice, and Tenon's must not keep a proxy. A custom one decides
      // for itself.
      return binding.isAlias()
              || current.containsKey(binding)
              || (binding.scoping.custom() == null && isInConstructor(binding.link, current))
          ? find(binding.link, expected, owner)
          : binding.resolve(owner);
    }
    Construction construction = current.get(binding);
    if (construction == null) {
      // Two threads that entered a cycle at different singletons would wait for each other.
      Object early = binding.early;
      return early != null ? early : binding.resolve(owner);
    }
    if (refusesCycles) {
      throw new ProvisionException(
          "Found a circular dependency involving "
              + expected.getName()
              + ", and circular dependencies are disabled.");
    }
    if (construction.instance != null) {
      return construction.instance;
    }
    if (!expected.isInterface()) {
      throw new ProvisionException(
          "Tried proxying "
              + expected.getName()
              + " to support a circular dependency, but it is not an interface.");
    }
    return Proxy.newProxyInstance(
        expected.getClassLoader(), new Class<?>[] {expected}, construction);
  }

  private static boolean isInConstructor(
      ResolvedBinding binding, Map<ResolvedBinding, Construction> current) {
    if (binding.isCreated) {
      return false;
    }
    Construction construction = current.get(binding);
    return binding.link != null
        ? isInConstructor(binding.link, current)
        : construction != null && construction.instance == null;
  }

  private @Nullable Object find(
      ResolvedBinding binding, Class<?> expected, @Nullable CreationOwner owner) {
    return binding.isCyclic ? findInCycle(binding, expected, owner) : binding.resolve(owner);
  }

  /** Creates a new object, whatever the binding's scope. */
  @Nullable Object create(ResolvedBinding binding, @Nullable CreationOwner owner) {
    Request request = new Request(NO_ARGUMENTS, owner);
    if (!binding.isCyclic) {
      return provision(binding, () -> run(binding, request, null));
    }
    Map<ResolvedBinding, Construction> current = constructions.get();
    Construction construction = new Construction();
    current.put(binding, construction);
    try {
      Object created = provision(binding, () -> run(binding, request, construction));
      binding.isCreated = binding.scoping.lifetime() == Lifetime.SINGLETON;
      return created;
    } finally {
      current.remove(binding);
      binding.early = null;
    }
  }

  /** Creates an assisted factory's product. */
  @Nullable Object createProduct(ResolvedBinding binding, @Nullable Object[] arguments) {
    return provision(binding, () -> run(binding, new Request(arguments, null), null));
  }

  /** Runs steps that all take an existing object; or, with null, static ones. */
  void inject(ResolvedBinding members, @Nullable Object instance) {
    var unused =
        provision(
            members,
            () -> {
              for (Step step : members.steps) {
                call(
                    step,
                    instance == null ? NO_ARGUMENTS : new Object[] {instance},
                    new Request(NO_ARGUMENTS, null));
              }
              return instance;
            });
  }

  private static @Nullable Object provision(
      ResolvedBinding binding, Supplier<@Nullable Object> creation) {
    return binding.listeners.isEmpty()
        ? creation.get()
        : new ListenedProvision(binding, creation).run();
  }

  private @Nullable Object run(
      ResolvedBinding binding, Request request, @Nullable Construction construction) {
    Object instance =
        binding.link != null
            ? find(binding.link, binding.key.getTypeLiteral().getRawType(), request.owner)
            : call(binding.steps.get(0), NO_ARGUMENTS, request);
    if (construction != null) {
      construction.instance = instance;
      binding.early = binding.scoping.lifetime() == Lifetime.SINGLETON ? instance : null;
    }
    for (int i = 1; i < binding.steps.size(); i++) {
      var unused = call(binding.steps.get(i), new Object[] {instance}, request);
    }
    return instance;
  }

  private @Nullable Object call(Step step, @Nullable Object[] receiver, Request request) {
    @Nullable Object[] values = Arrays.copyOf(receiver, receiver.length + step.inputs().size());
    for (int i = receiver.length; i < values.length; i++) {
      values[i] = value(step, step.inputs().get(i - receiver.length), request);
    }
    boolean isStatic = Modifier.isStatic(step.member().getModifiers());
    try {
      if (step.member() instanceof Constructor<?> constructor) {
        return constructor.newInstance(values);
      }
      if (step.member() instanceof Method method) {
        return isStatic
            ? method.invoke(null, values)
            : method.invoke(values[0], Arrays.copyOfRange(values, 1, values.length));
      }
      ((Field) step.member()).set(isStatic ? null : values[0], values[values.length - 1]);
      return null;
    } catch (ReflectiveOperationException e) {
      Throwable cause = e instanceof InvocationTargetException ? requireNonNull(e.getCause()) : e;
      Throwables.throwIfUnchecked(cause);
      throw new ResolutionException("Could not call " + step.member() + ": " + cause, cause);
    }
  }

  private @Nullable Object value(Step step, Step.Input input, Request request) {
    if (input instanceof Step.BindingInput dependency) {
      Object value = dependency.target().find(request.owner);
      if (value == null && !dependency.nullable()) {
        throw new NullResult(dependency.target());
      }
      return value;
    }
    if (input instanceof Step.ConstantInput constant) {
      return constant.value();
    }
    if (input instanceof Step.ListInput list) {
      return list.elements().stream().map(element -> value(step, element, request)).toList();
    }
    Step.AssistedInput assisted = (Step.AssistedInput) input;
    Object value = request.arguments[assisted.index()];
    if (assisted.asProvider()) {
      return Providers.of(value);
    }
    if (value == null && !assisted.nullable()) {
      throw new ProvisionException(
          "null was passed to an assisted factory, but "
              + step.member()
              + " is not @Nullable there.");
    }
    return value;
  }
}
