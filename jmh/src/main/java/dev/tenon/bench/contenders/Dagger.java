package dev.tenon.bench.contenders;

import dev.tenon.bench.graph.*;
import dev.tenon.bench.graph.PerRequest;
import dev.tenon.bench.graph.PerWideRequest;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import org.openjdk.jmh.annotations.Benchmark;

/** Dagger in its default mode, with a subcomponent for each request. */
public class Dagger extends Contender {
  /** The entry points of both of Dagger's modes. */
  public interface Services extends DaggerRoots {
    Config config();

    Part0 parts();

    Request request();

    WideRequest wideRequest();
  }

  @Singleton
  @dagger.Component
  interface App extends Services {}

  /** The small request. */
  @PerRequest
  @dagger.Subcomponent
  public interface Request {
    Checkout checkout();

    Handler handler();
  }

  /** The request with 100 services. */
  @PerWideRequest
  @dagger.Subcomponent
  public interface WideRequest {
    Wide0 root();
  }

  private final Services app;
  private final Request open;
  private final Provider<?>[] roots;

  public Dagger() {
    this(DaggerDagger_App.create());
  }

  Dagger(Services app) {
    this.app = app;
    this.open = app.request();
    this.roots = app.roots().toArray(Provider<?>[]::new);
  }

  @Benchmark
  @Override
  public Object singleton() {
    return app.config();
  }

  @Benchmark
  @Override
  public Object scoped() {
    return open.checkout();
  }

  @Benchmark
  @Override
  public Object transients() {
    return app.parts();
  }

  @Benchmark
  @Override
  public Object request() {
    return app.request().handler();
  }

  @Benchmark
  @Override
  public Object wideRequest() {
    return app.wideRequest().root();
  }

  @Override
  public Object root(int index) {
    return roots[index].get();
  }
}
