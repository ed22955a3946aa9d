package dev.tenon.bench.contenders;

import static java.util.Objects.requireNonNull;

import dev.tenon.bench.graph.*;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.Scope;
import org.springframework.context.support.GenericApplicationContext;

/** Spring, with instance suppliers and look-ups by name, which skip its autowiring. */
public class Spring extends LookupContender {
  private final GenericApplicationContext context = new GenericApplicationContext();
  private final String[] roots =
      Classes.ROOTS.stream().map(type -> type.getSimpleName().intern()).toArray(String[]::new);

  public Spring() {
    context.getBeanFactory().registerScope("request", new RequestScope());
    SpringWiring.register(context);
    context.registerBean(
        "Connection",
        Connection.class,
        () -> new Connection((Config) context.getBean("Config")),
        definition -> definition.setScope("request"));
    context.registerBean(
        "Account",
        Account.class,
        () ->
            Account.signIn(
                (Caller) requireNonNull(ThreadCache.current().get(Caller.class)),
                (Connection) context.getBean("Connection")),
        definition -> definition.setScope("request"));
    context.refresh();
  }

  private static final class RequestScope implements Scope {
    @Override
    public Object get(String name, ObjectFactory<?> maker) {
      return ThreadCache.get(name, maker::getObject);
    }

    @Override
    public @Nullable Object remove(String name) {
      return ThreadCache.current().remove(name);
    }

    @Override
    public void registerDestructionCallback(String name, Runnable callback) {
      // The one closeable is closed by hand, as with the other peers.
    }
  }

  @Benchmark
  @Override
  public Object singleton() {
    return context.getBean("Config");
  }

  @Benchmark
  @Override
  public Object singletonByClass() {
    return context.getBean(Config.class);
  }

  @Benchmark
  @Override
  public Object scoped() {
    return context.getBean("Checkout");
  }

  @Benchmark
  @Override
  public Object scopedByClass() {
    return context.getBean(Checkout.class);
  }

  @Benchmark
  @Override
  public Object transients() {
    return context.getBean("Part0");
  }

  @Benchmark
  @Override
  public Object request() {
    return ThreadCache.inNewScope(() -> context.getBean("Handler"));
  }

  @Benchmark
  @Override
  public Object purchase() {
    return ThreadCache.inNewScope(this::purchaseInScope);
  }

  private Object purchaseInScope() {
    ThreadCache.current().put(Caller.class, caller);
    try (Connection connection = (Connection) context.getBean("Connection")) {
      Object result = context.getBean("Purchase");
      connection.commit();
      return result;
    }
  }

  @Benchmark
  @Override
  public Object wideRequest() {
    return ThreadCache.inNewScope(() -> context.getBean("Wide0"));
  }

  @Override
  public Object root(int index) {
    return context.getBean(roots[index]);
  }
}
