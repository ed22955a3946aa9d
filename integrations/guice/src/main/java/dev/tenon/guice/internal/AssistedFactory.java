package dev.tenon.guice.internal;

import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.ProvisionException;
import com.google.inject.TypeLiteral;
import com.google.inject.assistedinject.Assisted;
import com.google.inject.assistedinject.AssistedInjectBinding;
import com.google.inject.assistedinject.AssistedMethod;
import com.google.inject.name.Names;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.InjectionPoint;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Implements the interface of a {@code FactoryModuleBuilder}. Only this class needs Guice's
 * assisted-inject extension.
 */
final class AssistedFactory implements InvocationHandler {
  private final Map<Method, ResolvedBinding> products = new HashMap<>();
  private final Class<?> type;
  private final Interpreter interpreter;

  private AssistedFactory(Class<?> type, Interpreter interpreter) {
    this.type = type;
    this.interpreter = interpreter;
  }

  static void link(ResolvedBinding binding, Object provider, BindingLinker linker) {
    TypeLiteral<?> type = binding.key.getTypeLiteral();
    AssistedFactory factory = new AssistedFactory(type.getRawType(), linker.interpreter);
    List<ResolvedBinding> reached = new ArrayList<>();
    List<Class<?>> productClasses = new ArrayList<>();
    for (AssistedMethod each : ((AssistedInjectBinding<?>) provider).getAssistedMethods()) {
      List<Key<?>> arguments = argumentKeys(type, each.getFactoryMethod());
      ResolvedBinding product =
          new ResolvedBinding(
              Key.get(each.getImplementationType()), binding.source, linker.interpreter);
      linker.steps.construct(
          product,
          constructor(each.getImplementationConstructor(), each.getImplementationType()),
          point -> input(point, arguments));
      factory.products.put(each.getFactoryMethod(), product);
      productClasses.add(each.getImplementationType().getRawType());
      reached.addAll(Step.reachedBy(StepFactory.withoutHostInputs(product.steps)));
    }
    Object proxy =
        Proxy.newProxyInstance(
            factory.type.getClassLoader(), new Class<?>[] {factory.type}, factory);
    binding.helpers = productClasses;
    binding.steps =
        List.of(Step.applying(Function.identity(), new Step.ConstantInput(proxy, reached)));
  }

  @SuppressWarnings("unchecked") // Guice found the constructor in that type.
  private static <T> InjectionPoint constructor(Constructor<?> constructor, TypeLiteral<T> type) {
    return InjectionPoint.forConstructor((Constructor<T>) constructor, type);
  }

  private static List<Key<?>> argumentKeys(TypeLiteral<?> factory, Method method) {
    List<Key<?>> keys = new ArrayList<>();
    for (TypeLiteral<?> type : factory.getParameterTypes(method)) {
      keys.add(labelled(type, method.getParameters()[keys.size()].getAnnotation(Assisted.class)));
    }
    return keys;
  }

  private static Key<?> labelled(TypeLiteral<?> type, @Nullable Annotation label) {
    return Key.get(type, Names.named(label instanceof Assisted assisted ? assisted.value() : ""));
  }

  private static Step.@Nullable Input input(Dependency<?> point, List<Key<?>> arguments) {
    if (point.getKey().getAnnotationType() != Assisted.class) {
      return null;
    }
    Key<?> key = labelled(point.getKey().getTypeLiteral(), point.getKey().getAnnotation());
    boolean asProvider = key.getTypeLiteral().getRawType() == Provider.class;
    int index = arguments.indexOf(asProvider ? Keys.argument(key) : key);
    if (index < 0) {
      throw BindingLinker.error(
          "The factory's method has no argument for "
              + Keys.name(point.getKey())
              + ", in "
              + point.getInjectionPoint().getMember()
              + ".");
    }
    return new Step.AssistedInput(index, point.isNullable(), asProvider);
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given)
      throws Throwable {
    @Nullable Object[] arguments = given == null ? new Object[0] : given;
    ResolvedBinding product = products.get(method);
    if (product != null) {
      return create(product, method, arguments);
    }
    if (method.isDefault()) {
      Class<?> owner = method.getDeclaringClass();
      AssistedFactory.class.getModule().addReads(owner.getModule());
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .unreflectSpecial(method, owner)
          .asFixedArity()
          .bindTo(proxy)
          .invokeWithArguments(arguments);
    }
    return switch (method.getName()) {
      case "equals" -> proxy == arguments[0];
      case "hashCode" -> System.identityHashCode(proxy);
      default -> type.getName();
    };
  }

  private @Nullable Object create(
      ResolvedBinding product, Method method, @Nullable Object[] arguments) throws Throwable {
    try {
      return interpreter.createProduct(product, arguments);
    } catch (RuntimeException failure) {
      Throwable cause =
          failure instanceof ProvisionException
              ? failure.getCause()
              : ProvisionErrors.unwrap(failure);
      boolean declared =
          cause instanceof RuntimeException
              || Arrays.stream(method.getExceptionTypes()).anyMatch(each -> each.isInstance(cause));
      throw declared && cause != null && !(cause instanceof NullResult)
          ? cause
          : ProvisionErrors.wrap(failure, product);
    }
  }
}
