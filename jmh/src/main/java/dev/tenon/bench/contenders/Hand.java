package dev.tenon.bench.contenders;

import dev.tenon.bench.graph.*;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Threads;

/** Wiring by hand: no scope object, no thread safety, no teardown. */
public class Hand extends Contender {
  private final Config config = new Config();
  private final Invoice.Factory invoices =
      (customer, price) -> new Invoice(config, customer, price);
  private final Handler made = (Handler) ByHand.request(config);
  private final Supplier<?>[] roots = ByHand.roots(config).toArray(Supplier<?>[]::new);

  @Benchmark
  @Override
  public Object singleton() {
    return config;
  }

  @Benchmark
  @Override
  public Object scoped() {
    return made.d0;
  }

  @Benchmark
  @Override
  public Object transients() {
    return ByHand.transients(config);
  }

  @Benchmark
  @Override
  public Object request() {
    return ByHand.request(config);
  }

  @Benchmark
  @Override
  public Object purchase() {
    try (Connection connection = new Connection(config)) {
      Object result = ByHand.purchase(config, connection, Account.signIn(caller, connection));
      connection.commit();
      return result;
    }
  }

  @Benchmark
  @Override
  public Object wideRequest() {
    return ByHand.wideRequest(config);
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
