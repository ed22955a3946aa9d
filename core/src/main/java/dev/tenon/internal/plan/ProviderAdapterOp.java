package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.TeardownEntry;
import jakarta.inject.Provider;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** A provider as another library's interface, which the core cannot name. */
record ProviderAdapterOp(Class<?> factoryType, Op provider) implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    return Proxy.newProxyInstance(
        factoryType.getClassLoader(),
        new Class<?>[] {factoryType},
        new Handler((Provider<?>) provider.run(scope, teardown)));
  }

  private record Handler(Provider<?> provider) implements InvocationHandler {
    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
      return switch (method.getName()) {
        case "equals" -> proxy == arguments[0];
        case "hashCode" -> System.identityHashCode(proxy);
        case "toString" -> provider.toString();
        default -> provider.get();
      };
    }
  }
}
