package dev.tenon.bench.contenders;

import dev.tenon.bench.graph.*;
import dev.tenon.bench.graph.PerRequest;
import dev.tenon.bench.graph.PerWideRequest;
import io.activej.inject.Injector;
import io.activej.inject.InstanceProvider;
import io.activej.inject.Key;
import io.activej.inject.Scope;
import io.activej.inject.module.ModuleBuilder;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;

/**
 * ActiveJ Inject, with constructor references, instance providers, and its default thread-safe
 * scopes.
 */
public class ActiveJ extends LookupContender {
  private static final Scope REQUEST = Scope.of(PerRequest.class);
  private static final Scope WIDE = Scope.of(PerWideRequest.class);
  private static final Scope PURCHASE = Scope.of(PerPurchase.class);
  private static final Key<Caller> CALLER = Key.of(Caller.class);
  private static final Key<Connection> CONNECTION = Key.of(Connection.class);
  private static final Key<Purchase> PURCHASE_ROOT = Key.of(Purchase.class);
  private static final Key<Handler> HANDLER = Key.of(Handler.class);
  private static final Key<Wide0> WIDE_ROOT = Key.of(Wide0.class);

  private final Injector injector = injector();
  private final Injector open = injector.enterScope(REQUEST);
  private final InstanceProvider<Config> config = injector.getInstanceProvider(Config.class);
  private final InstanceProvider<Checkout> checkout = open.getInstanceProvider(Checkout.class);
  private final InstanceProvider<Part0> parts = injector.getInstanceProvider(Part0.class);
  private final InstanceProvider<?>[] roots =
      Classes.ROOTS.stream().map(injector::getInstanceProvider).toArray(InstanceProvider<?>[]::new);

  private static Caller unset() {
    throw new IllegalStateException("The scope was given no caller.");
  }

  private static Injector injector() {
    ModuleBuilder providers = ModuleBuilder.create();
    Stream.concat(Stream.of(Config.class, Part0.class), Classes.ROOTS.stream())
        .forEach(providers::bindInstanceProvider);
    providers.bind(new Key<InstanceProvider<Checkout>>() {}).in(PerRequest.class);
    providers.bind(Caller.class).to(ActiveJ::unset).in(PerPurchase.class);
    providers.bind(Connection.class).to(Connection::new, Config.class).in(PerPurchase.class);
    providers
        .bind(Account.class)
        .to(Account::signIn, Caller.class, Connection.class)
        .in(PerPurchase.class);
    return Injector.of(new ActiveJWiring(), providers.build());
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
    return open.getInstance(Checkout.class);
  }

  @Benchmark
  @Override
  public Object transients() {
    return parts.get();
  }

  @Benchmark
  @Override
  public Object request() {
    return injector.enterScope(REQUEST).getInstance(HANDLER);
  }

  @Benchmark
  @Override
  public Object purchase() {
    Injector scope = injector.enterScope(PURCHASE);
    scope.putInstance(CALLER, caller);
    try (Connection connection = scope.getInstance(CONNECTION)) {
      Object result = scope.getInstance(PURCHASE_ROOT);
      connection.commit();
      return result;
    }
  }

  @Benchmark
  @Override
  public Object wideRequest() {
    return injector.enterScope(WIDE).getInstance(WIDE_ROOT);
  }

  @Override
  public Object root(int index) {
    return roots[index].get();
  }
}
