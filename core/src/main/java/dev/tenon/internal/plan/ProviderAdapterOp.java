package dev.tenon.internal.plan;

import dev.tenon.internal.runtime.TeardownOwner;
import jakarta.inject.Provider;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Gives a provider as another library's interface, which the core cannot name. */
final class ProviderAdapterOp extends Op {
  private final Class<?> providerType;
  private final Op provider;

  ProviderAdapterOp(Class<?> providerType, Op provider) {
    this.providerType = providerType;
    this.provider = provider;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    return Proxy.newProxyInstance(
        providerType.getClassLoader(),
        new Class<?>[] {providerType},
        new Handler((Provider<?>) provider.run(owner, context)));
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
