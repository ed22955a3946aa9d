package dev.tenon.bench.contenders;

import static java.util.Objects.requireNonNull;

import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Scope;
import com.google.inject.Stage;
import com.google.inject.assistedinject.FactoryModuleBuilder;
import dev.tenon.bench.graph.*;
import dev.tenon.bench.graph.PerRequest;
import dev.tenon.bench.graph.PerWideRequest;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;

/** Guice in its production stage, with cached providers and no circular proxies. */
public class Guice extends LookupContender {
  private final Injector injector =
      com.google.inject.Guice.createInjector(
          Stage.PRODUCTION,
          binder -> {
            binder.disableCircularProxies();
            binder.bindScope(PerRequest.class, new RequestScope());
            binder.bindScope(PerWideRequest.class, new RequestScope());
            binder.bindScope(PerPurchase.class, new RequestScope());
            binder.install(new Factories());
            binder.install(new FactoryModuleBuilder().build(Invoice.Factory.class));
            Classes.ALL.forEach(binder::bind);
          });
  private final Provider<Config> config = injector.getProvider(Config.class);
  private final Provider<Checkout> checkout = injector.getProvider(Checkout.class);
  private final Provider<Part0> parts = injector.getProvider(Part0.class);
  private final Supplier<?> handler = injector.getProvider(Handler.class)::get;
  private final Supplier<?> wideRoot = injector.getProvider(Wide0.class)::get;
  private final Provider<Connection> connections = injector.getProvider(Connection.class);
  private final Provider<Purchase> purchaseRoot = injector.getProvider(Purchase.class);
  private final Supplier<?> purchase = this::purchaseInScope;
  private final Invoice.Factory invoices = injector.getInstance(Invoice.Factory.class);
  private final Provider<?>[] roots =
      Classes.ROOTS.stream().map(injector::getProvider).toArray(Provider<?>[]::new);

  static final class Factories extends com.google.inject.AbstractModule {
    @com.google.inject.Provides
    static Caller caller() {
      return (Caller) requireNonNull(ThreadCache.current().get(Caller.class));
    }

    @com.google.inject.Provides
    @PerPurchase
    static Connection connection(Config config) {
      return new Connection(config);
    }

    @com.google.inject.Provides
    @PerPurchase
    static Account account(Caller caller, Connection connection) {
      return Account.signIn(caller, connection);
    }
  }

  private static final class RequestScope implements Scope {
    @Override
    @SuppressWarnings("unchecked")
    public <T> Provider<T> scope(Key<T> key, Provider<T> unscoped) {
      Supplier<T> maker = unscoped::get;
      return () -> (T) ThreadCache.get(maker, maker);
    }
  }

  @Benchmark
  @Override
  public Object singleton() {
    return config.get();
  }

  @Benchmark
  @Override
  public Object singletonByClass() {
    return injector.getInstance(Config.class);
  }

  @Benchmark
  @Override
  public Object scoped() {
    return checkout.get();
  }

  @Benchmark
  @Override
  public Object scopedByClass() {
    return injector.getInstance(Checkout.class);
  }

  @Benchmark
  @Override
  public Object transients() {
    return parts.get();
  }

  @Benchmark
  @Override
  public Object request() {
    return ThreadCache.inNewScope(handler);
  }

  @Benchmark
  @Override
  public Object purchase() {
    return ThreadCache.inNewScope(purchase);
  }

  private Object purchaseInScope() {
    ThreadCache.current().put(Caller.class, caller);
    try (Connection connection = connections.get()) {
      Object result = purchaseRoot.get();
      connection.commit();
      return result;
    }
  }

  @Benchmark
  @Override
  public Object wideRequest() {
    return ThreadCache.inNewScope(wideRoot);
  }

  @Override
  public Object root(int index) {
    return roots[index].get();
  }

  @Benchmark
  public Object assisted() {
    return invoices.make(caller.token(), cents);
  }
}
