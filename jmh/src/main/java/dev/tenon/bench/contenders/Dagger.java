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

    PurchaseRequest.Opener purchases();

    Invoice.Factory invoices();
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

  /** The realistic request. */
  @PerPurchase
  @dagger.Subcomponent(modules = Factories.class)
  public interface PurchaseRequest {
    Connection connection();

    Purchase root();

    /** Takes the scope input. */
    @dagger.Subcomponent.Factory
    interface Opener {
      PurchaseRequest open(@dagger.BindsInstance Caller caller);
    }
  }

  /** The two factories of the realistic request. */
  @dagger.Module
  public interface Factories {
    @dagger.Provides
    @PerPurchase
    static Connection connection(Config config) {
      return new Connection(config);
    }

    @dagger.Provides
    @PerPurchase
    static Account account(Caller caller, Connection connection) {
      return Account.signIn(caller, connection);
    }
  }

  private final Services app;
  private final Request open;
  private final Invoice.Factory invoices;
  private final Provider<?>[] roots;

  public Dagger() {
    this(DaggerDagger_App.create());
  }

  Dagger(Services app) {
    this.app = app;
    this.open = app.request();
    this.invoices = app.invoices();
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
  public Object purchase() {
    PurchaseRequest request = app.purchases().open(caller);
    try (Connection connection = request.connection()) {
      Object result = request.root();
      connection.commit();
      return result;
    }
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

  @Benchmark
  public Object assisted() {
    return invoices.make(caller.token(), cents);
  }
}
