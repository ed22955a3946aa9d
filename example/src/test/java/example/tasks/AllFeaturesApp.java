package example.tasks;

import com.google.inject.AbstractModule;
import com.google.inject.Inject;
import com.google.inject.servlet.RequestScoped;
import com.zaxxer.hikari.HikariDataSource;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Provides;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.guice.TenonGuice;
import dev.tenon.jetty.TenonServer;
import dev.tenon.opentelemetry.OpenTelemetryModule;
import dev.tenon.persistence.JpaModule;
import dev.tenon.servlet.BackgroundTasks;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import jakarta.inject.Singleton;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceConfiguration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The application of {@link AllFeaturesTest}. It prints each write of its job, and its counts at
 * exit.
 */
final class AllFeaturesApp {
  @Entity(name = "Entry")
  static class Entry {
    @Id String name;
  }

  interface Ledger {
    String write(String name);
  }

  static class JpaLedger implements Ledger {
    @Inject EntityManager entities;

    @Override
    public String write(String name) {
      Entry entry = new Entry();
      entry.name = name;
      entities.persist(entry);
      entities.flush();
      return name;
    }
  }

  static class LedgerModule extends AbstractModule {
    @Override
    protected void configure() {
      bind(Ledger.class).to(JpaLedger.class).in(RequestScoped.class);
    }
  }

  record Routes(Ledger ledger) {
    @Post("/entries/{name}")
    String add(@Path String name, BackgroundTasks tasks) {
      tasks.add(scope -> scope.get(Ledger.class).write("after-" + name));
      return ledger.write(name);
    }

    @SocketRoute("/socket")
    String message(@Body String name) {
      return ledger.write(name);
    }
  }

  record Stamp() implements Interceptor {
    @Override
    public void intercept(Exchange exchange) {
      exchange.beforeHeaders(response -> response.setHeader("X-Stamp", "seen"));
    }
  }

  record Services(String url, InMemorySpanExporter spans) {
    @Provides
    @Singleton
    HikariDataSource pool(Teardown shutdown) {
      HikariDataSource pool = new HikariDataSource();
      pool.setJdbcUrl(url);
      pool.setMaximumPoolSize(4);
      shutdown.onClose(
          failure ->
              System.out.println(
                  "borrowed "
                      + pool.getHikariPoolMXBean().getActiveConnections()
                      + " spans "
                      + spans.getFinishedSpanItems().size()));
      return pool;
    }

    @Provides
    @Singleton
    EntityManagerFactory factory(HikariDataSource pool) {
      return new PersistenceConfiguration("entries")
          .managedClass(Entry.class)
          .property("jakarta.persistence.nonJtaDataSource", pool)
          .createEntityManagerFactory();
    }

    @Provides
    @Singleton
    ScheduledExecutorService timer() {
      return Executors.newSingleThreadScheduledExecutor();
    }
  }

  private AllFeaturesApp() {}

  public static void main(String[] arguments) {
    InMemorySpanExporter spans = InMemorySpanExporter.create();
    OpenTelemetrySdk telemetry =
        OpenTelemetrySdk.builder()
            .setTracerProvider(
                SdkTracerProvider.builder()
                    .addSpanProcessor(SimpleSpanProcessor.create(spans))
                    .build())
            .build();
    ContainerBuilder services =
        Container.builder()
            .confineScopes()
            .install(TenonGuice.modules(new LedgerModule()))
            .install(new Services(arguments[0], spans))
            .install(new JpaModule())
            .install(new OpenTelemetryModule(telemetry))
            .install(new Endpoints().intercept(Stamp.class).controller(Routes.class));
    Container container = TenonServer.of(services).port(0).start().container();
    AtomicInteger runs = new AtomicInteger();
    var unused =
        container
            .get(ScheduledExecutorService.class)
            .scheduleWithFixedDelay(
                () ->
                    System.out.println(
                        container.<String, RuntimeException>inScope(
                            scope ->
                                scope.get(Ledger.class).write("job-" + runs.incrementAndGet()))),
                0,
                5,
                java.util.concurrent.TimeUnit.MILLISECONDS);
  }
}
