package dev.tenon.bench.contenders;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Resolver;
import dev.tenon.bench.graph.Checkout;
import dev.tenon.bench.graph.Config;
import dev.tenon.bench.graph.Handler;
import dev.tenon.bench.graph.Orders;
import dev.tenon.bench.graph.Session;
import dev.tenon.bench.graph.Users;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.State;

/** Tenon's small request in other surroundings, to set beside {@link Tenon}. */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
public class TenonVariants {
  private final Container crowded = crowd();
  private final Resolver<?> crowdedHandler = crowded.resolver(Handler.class);

  /** Adds scoped registrations up to 10,000, half before and half after the request's own. */
  private static Container crowd() {
    ContainerBuilder builder = Container.builder();
    for (int i = 0; i < 9_996; i++) {
      builder.addScoped(Key.named(Object.class, "other" + i));
      if (i == 5_000) {
        builder
            .add(Config.class)
            .add(Handler.class)
            .addScoped(Checkout.class)
            .addScoped(Users.class)
            .addScoped(Orders.class)
            .addScoped(Session.class);
      }
    }
    return builder.build();
  }

  @Benchmark
  public Object requestInCrowd() {
    return Tenon.request(crowded, crowdedHandler);
  }
}
