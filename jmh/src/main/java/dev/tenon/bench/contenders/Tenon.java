package dev.tenon.bench.contenders;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Provides;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.Scoped;
import dev.tenon.Teardown;
import dev.tenon.bench.graph.*;
import dev.tenon.bench.graph.Account;
import dev.tenon.bench.graph.Caller;
import dev.tenon.bench.graph.Connection;
import dev.tenon.bench.graph.PerPurchase;
import dev.tenon.bench.graph.PerRequest;
import dev.tenon.bench.graph.PerWideRequest;
import java.lang.annotation.Annotation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Threads;

/** Tenon, with classes registered by their constructors. */
public class Tenon extends LookupContender {
  private final Container container = graph(PerRequest.class).build();
  private final Container wide = graph(PerWideRequest.class).build();
  private final Container shop = shop().build();
  private final Resolver<Purchase> purchaseRoot = shop.resolver(Purchase.class);
  private final Resolver<Config> config = container.resolver(Config.class);
  private final Resolver<Checkout> checkout = container.resolver(Checkout.class);
  private final Resolver<Part0> parts = container.resolver(Part0.class);
  private final Resolver<Handler> handler = container.resolver(Handler.class);
  private final Resolver<Wide0> wideRoot = wide.resolver(Wide0.class);
  private final Resolver<?>[] roots =
      Classes.ROOTS.stream().map(container::resolver).toArray(Resolver<?>[]::new);
  private final Scope open = container.openScope();
  private final Scope parent = shop.openScope();
  private final Invoice.Factory invoices =
      Container.builder()
          .add(Config.class)
          .addAssisted(Invoice.Factory.class)
          .build()
          .get(Invoice.Factory.class);

  static final class Factories {
    @Provides
    @Scoped
    Connection connection(Config config, Teardown teardown) {
      Connection connection = new Connection(config);
      teardown.onComplete(
          failure -> {
            if (failure == null) {
              connection.commit();
            } else {
              connection.rollback();
            }
          });
      return connection;
    }

    @Provides
    @Scoped
    Account account(Caller caller, Connection connection) {
      return Account.signIn(caller, connection);
    }
  }

  /** The classes of one request scope, and those of none. The peers, too, keep the scopes apart. */
  static ContainerBuilder graph(Class<? extends Annotation> scope) {
    ContainerBuilder builder = Container.builder();
    for (Class<?> type : Classes.ALL) {
      boolean scoped =
          type.isAnnotationPresent(PerRequest.class)
              || type.isAnnotationPresent(PerWideRequest.class)
              || type.isAnnotationPresent(PerPurchase.class);
      if (type.isAnnotationPresent(scope)) {
        builder.addScoped(type);
      } else if (!scoped && (type != Handler.class || scope == PerRequest.class)) {
        builder.add(type);
      }
    }
    return builder;
  }

  static ContainerBuilder shop() {
    return graph(PerPurchase.class).addScopeInput(Caller.class).install(new Factories());
  }

  static Object request(Container container, Resolver<?> root) {
    try (Scope scope = container.openScope()) {
      Object result = root.get(scope);
      scope.complete();
      return result;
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
    return container.get(Config.class);
  }

  @Benchmark
  @Override
  public Object scoped() {
    return checkout.get(open);
  }

  @Benchmark
  @Override
  public Object scopedByClass() {
    return open.get(Checkout.class);
  }

  @Benchmark
  @Override
  public Object transients() {
    return parts.get();
  }

  @Benchmark
  public Object transientsByClass() {
    return container.get(Part0.class);
  }

  @Benchmark
  @Override
  public Object request() {
    return request(container, handler);
  }

  @Benchmark
  public Object requestByClass() {
    try (Scope scope = container.openScope()) {
      Object result = scope.get(Handler.class);
      scope.complete();
      return result;
    }
  }

  @Benchmark
  @Override
  public Object purchase() {
    try (Scope scope = shop.openScope()) {
      return purchaseIn(scope);
    }
  }

  public Object purchaseByClass() {
    return shop.inScope(scope -> scope.set(Caller.class, caller).get(Purchase.class));
  }

  public Object purchaseInChild() {
    try (Scope scope = parent.openChild()) {
      return purchaseIn(scope);
    }
  }

  private Object purchaseIn(Scope scope) {
    Object result = purchaseRoot.get(scope.set(Caller.class, caller));
    scope.complete();
    return result;
  }

  @Benchmark
  @Override
  public Object wideRequest() {
    return request(wide, wideRoot);
  }

  @Override
  public Object root(int index) {
    return roots[index].get();
  }

  @Benchmark
  @Threads(2)
  public Object requestOnTwoThreads() {
    return request();
  }

  @Benchmark
  public Object assisted() {
    return invoices.make(caller.token(), cents);
  }
}
