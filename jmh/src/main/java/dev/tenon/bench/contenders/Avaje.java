package dev.tenon.bench.contenders;

import dev.tenon.bench.graph.*;
import io.avaje.inject.BeanScope;
import io.avaje.inject.BeanScopeBuilder;
import io.avaje.inject.spi.AvajeModule;
import io.avaje.inject.spi.ConfigPropertyPlugin;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openjdk.jmh.annotations.Benchmark;

/** avaje-inject, with a child scope of a generated module for each request. */
public class Avaje extends LookupContender {
  // It logs each new scope at INFO. The field keeps the logger, and so its level, from collection.
  private static final Logger LOG = Logger.getLogger("io.avaje.inject");

  static {
    LOG.setLevel(Level.WARNING);
  }

  private final ConfigPropertyPlugin properties = BeanScope.builder().configPlugin();
  private final BeanScope app = BeanScope.builder().modules(new GraphModule()).build();
  private final Config config = app.get(Config.class);
  private final BeanScope open = openRequest();
  private final Class<?>[] roots = Classes.ROOTS.toArray(Class<?>[]::new);

  private BeanScope openRequest() {
    return child(new PerRequestModule(config)).build();
  }

  // The loader and the properties spare each scope two searches of the class path for plug-ins.
  private BeanScopeBuilder child(AvajeModule module) {
    BeanScopeBuilder builder = BeanScope.builder().parent(app, false).modules(module);
    builder.classLoader(ClassLoader.getPlatformClassLoader()).configPlugin(properties);
    return builder;
  }

  // Its scopes hand out no handle: a look-up by class is all there is.
  @Benchmark
  @Override
  public Object singleton() {
    return singletonByClass();
  }

  @Benchmark
  @Override
  public Object singletonByClass() {
    return app.get(Config.class);
  }

  @Benchmark
  @Override
  public Object scoped() {
    return scopedByClass();
  }

  @Benchmark
  @Override
  public Object scopedByClass() {
    return open.get(Checkout.class);
  }

  @Benchmark
  @Override
  public Object transients() {
    return app.get(Part0.class);
  }

  @Benchmark
  @Override
  public Object request() {
    try (BeanScope scope = openRequest()) {
      return new Handler(scope.get(Checkout.class), config);
    }
  }

  @Benchmark
  @Override
  public Object purchase() {
    // The scope closes the connection.
    try (BeanScope scope =
        child(new PerPurchaseModule(config, caller)).bean(Caller.class, caller).build()) {
      Object result = scope.get(Purchase.class);
      scope.get(Connection.class).commit();
      return result;
    }
  }

  @Benchmark
  @Override
  public Object wideRequest() {
    try (BeanScope scope = child(new PerWideRequestModule(config)).build()) {
      return scope.get(Wide0.class);
    }
  }

  @Override
  public Object root(int index) {
    return app.get(roots[index]);
  }
}
