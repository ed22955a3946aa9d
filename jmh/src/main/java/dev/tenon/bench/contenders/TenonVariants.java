package dev.tenon.bench.contenders;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.bench.graph.*;
import dev.tenon.bench.graph.PerRequest;
import jakarta.websocket.Session;
import java.util.Arrays;
import java.util.logging.Handler;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.State;

/** Tenon's other ways of doing the same work, to set beside {@link Tenon}. */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
public class TenonVariants {
  private final Container factories = Container.builder().install(new TenonFactories()).build();
  private final Container crowded = crowd();
  private final Container closing =
      Container.builder()
          .add(Config.class)
          .addScoped(Transaction.class)
          .addScoped(Statements.class)
          .addScoped(Ledger.class)
          .addScoped(Sale.class)
          .add(Till.class)
          .build();

  private final Resolver<?> byFactories = factories.resolver(Part0.class);
  private final Resolver<?> byMethods =
      Container.builder()
          .add(Config.class)
          .install(new TenonMethods())
          .build()
          .resolver(Part0.class);
  private final Resolver<?> byFields = withFields().resolver(WithFields.Part0.class);
  private final Resolver<?> factoryHandler = factories.resolver(Handler.class);
  private final Resolver<?> crowdedHandler = crowded.resolver(Handler.class);
  private final Container plain = Tenon.graph(PerRequest.class).build();
  private final Scope parent = plain.openScope();
  private final Resolver<?> handler = plain.resolver(Handler.class);
  private final Resolver<?> till = closing.resolver(Till.class);

  /** The session of a request with teardown: a closeable with a completion hook. */
  public static final class Transaction implements AutoCloseable {
    final Config config;
    boolean committed;
    boolean closed;

    Transaction(Config config, Teardown teardown) {
      this.config = config;
      teardown.onComplete(failure -> committed = failure == null);
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  /** The second closeable. */
  public static final class Statements implements AutoCloseable {
    final Transaction transaction;
    boolean closed;

    Statements(Transaction transaction) {
      this.transaction = transaction;
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  record Ledger(Transaction transaction) {}

  record Sale(Statements statements, Ledger ledger) {}

  record Till(Sale sale, Config config) {}

  private static Container withFields() {
    ContainerBuilder builder = Container.builder().add(Config.class);
    Arrays.stream(WithFields.class.getClasses()).forEach(builder::add);
    return builder.build();
  }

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
  public Object transientsByFactories() {
    return byFactories.get();
  }

  @Benchmark
  public Object transientsByMethods() {
    return byMethods.get();
  }

  @Benchmark
  public Object transientsByFields() {
    return byFields.get();
  }

  @Benchmark
  public Object requestByFactories() {
    return Tenon.request(factories, factoryHandler);
  }

  @Benchmark
  public Object requestInCrowd() {
    return Tenon.request(crowded, crowdedHandler);
  }

  @Benchmark
  public Object requestInChild() {
    try (Scope scope = parent.openChild()) {
      Object result = handler.get(scope);
      scope.complete();
      return result;
    }
  }

  @Benchmark
  public Object requestWithTeardown() {
    return Tenon.request(closing, till);
  }
}
