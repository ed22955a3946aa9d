package dev.tenon.guice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.AbstractModule;
import com.google.inject.CreationException;
import com.google.inject.Inject;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.OutOfScopeException;
import com.google.inject.Provider;
import com.google.inject.Provides;
import com.google.inject.ProvisionException;
import com.google.inject.Singleton;
import com.google.inject.multibindings.Multibinder;
import com.google.inject.servlet.RequestScoped;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.WiringException;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import dev.tenon.testing.TestClient;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Guice's modules with Tenon's own features. */
class ScopesAndTeardownTest {
  record Journal(List<String> lines) {}

  abstract static class Resource implements AutoCloseable {
    @Inject Journal journal;

    @Override
    public void close() {
      journal.lines.add(getClass().getSimpleName());
    }
  }

  @Singleton
  static class Pool extends Resource {}

  @Singleton
  static class Cache extends Resource {
    @Inject Pool pool;
  }

  static class Cursor extends Resource {}

  @RequestScoped
  static class Session extends Resource {
    @Inject Pool pool;
    @Inject Cursor cursor;
  }

  @RequestScoped
  static class Basket extends Resource {
    @Inject Session session;
  }

  private final List<String> closed = new CopyOnWriteArrayList<>();
  private final Module base =
      binder -> {
        binder.bind(Journal.class).toInstance(new Journal(closed));
        binder.bind(Session.class);
      };

  @Test
  void anInjectorsContainerHasTheScopesAndClosesInOrder() {
    Injector injector = TenonGuice.createInjector(base);
    try (Container container = injector.getInstance(Container.class)) {
      // Basket and Cache are first asked for here.
      Basket basket = container.inScope(scope -> injector.getInstance(Basket.class));
      container.inScope(
          scope ->
              assertThat(injector.getInstance(Basket.class))
                  .isSameAs(injector.getInstance(Basket.class))
                  .isNotSameAs(basket));
      assertThat(injector.getInstance(Cache.class).pool).isSameAs(basket.session.pool);
      assertThat(injector.getInstance(Cursor.class)).isNotNull();
    }
    assertThat(closed).containsExactly("Basket", "Session", "Basket", "Session", "Cache", "Pool");
  }

  @Test
  void outsideAScopeGuicesExceptionIsThrown() {
    assertThatThrownBy(() -> TenonGuice.createInjector(base).getInstance(Session.class))
        .isInstanceOf(ProvisionException.class)
        .hasCauseInstanceOf(OutOfScopeException.class);
  }

  @Test
  void installedServicesAreClosedWithTheirScope() {
    try (Container container =
        Container.builder().install(TenonGuice.modules(base)).confineScopes().build()) {
      try (Scope scope = container.openScope()) {
        assertThat(scope.get(Session.class)).isSameAs(scope.get(Session.class));
      }
      assertThat(closed).containsExactly("Session", "Cursor");
      assertThat(container.get(Injector.class).getInstance(Cursor.class)).isNotNull();
    }
    assertThat(closed).containsExactly("Session", "Cursor", "Pool");
  }

  interface Greeter {
    String greet();
  }

  static class Hello implements Greeter {
    @Inject Clock clock;
    @Inject Optional<Locale> locale;

    @Override
    public String greet() {
      return "hello " + clock.getZone() + " " + locale;
    }
  }

  record Loud(Greeter inner) implements Greeter {
    @Override
    public String greet() {
      return inner.greet() + "!";
    }
  }

  static class Desk {
    @Inject Provider<Greeter> greeter;
  }

  private static ContainerBuilder greeters() {
    return Container.builder()
        .install(
            TenonGuice.modules(
                binder -> binder.bind(Greeter.class).to(Hello.class),
                binder -> binder.bind(Desk.class)))
        .addInstance(Clock.class, Clock.systemUTC());
  }

  private static String greeting(ContainerBuilder builder) {
    return builder.build().get(Desk.class).greeter.get().greet();
  }

  @Test
  void modulesTakeWhatTheBuilderHas() {
    assertThat(greeting(greeters())).isEqualTo("hello Z Optional.empty");
    assertThat(greeting(greeters().addInstance(Locale.class, Locale.ITALY)))
        .isEqualTo("hello Z Optional[it_IT]");
  }

  @Test
  void aBindingCanBeOverriddenReplacedAndDecorated() {
    assertThat(
            greeting(greeters().build().toBuilder().overrideInstance(Greeter.class, () -> "fake")))
        .isEqualTo("fake");
    assertThat(greeting(greeters().addInstance(Greeter.class, () -> "later"))).isEqualTo("later");
    assertThat(greeting(greeters().decorate(Greeter.class, Loud.class))).endsWith("!");
  }

  @Test
  void separateInstallsShareTheirSets() {
    Function<String, ContainerModule> adding =
        text ->
            TenonGuice.modules(
                binder ->
                    Multibinder.newSetBinder(binder, String.class).addBinding().toInstance(text));
    assertThat(
            Container.builder()
                .install(adding.apply("a"))
                .install(adding.apply("b"))
                .build()
                .get(new Key<Set<String>>() {}))
        .containsExactly("a", "b");
  }

  @Test
  void aWrongBindingIsAWiringErrorWithItsLine() {
    assertThatThrownBy(
            Container.builder().install(TenonGuice.modules(binder -> binder.bind(Hello.class)))
                ::build)
        .isInstanceOf(WiringException.class)
        .hasMessageContainingAll("java.time.Clock", "ScopesAndTeardownTest.java:");
  }

  @Singleton
  static class Keeper {
    @Inject Session session;
  }

  @Test
  void aSingletonMayNotKeepARequestsObject() {
    assertThatThrownBy(() -> TenonGuice.createInjector(base, binder -> binder.bind(Keeper.class)))
        .isInstanceOf(CreationException.class)
        .hasMessageContaining("would keep the first one forever");
  }

  @Test
  void aSingletonClassThatTheBuilderConstructsAgainIsRefused() {
    ContainerBuilder builder =
        Container.builder()
            .addInstance(Journal.class, new Journal(closed))
            .install(TenonGuice.modules(binder -> binder.bind(Resource.class).to(Pool.class)))
            .addSingleton(AutoCloseable.class, Pool.class);

    assertThatThrownBy(builder::build).hasMessageContaining("Pool is marked as a singleton");
  }

  @RequestScoped
  static class Admin {
    @Inject
    Admin(@Header("X-Role") String role) {
      if (!role.equals("admin")) {
        throw new HttpException(403, "No");
      }
    }
  }

  @Requires(Admin.class)
  static class Payroll {}

  static class Salaries {
    @Inject Provider<Payroll> payroll;
    @Inject StringBuilder transaction;

    @Post("/pay")
    String pay() {
      return transaction.append("paid").toString();
    }
  }

  @Test
  void endpointsGuardAndCommitGuicesServices() {
    Module module =
        new AbstractModule() {
          @Override
          protected void configure() {
            bind(Salaries.class);
            bind(Admin.class);
          }

          @Provides
          @RequestScoped
          StringBuilder transaction(Teardown teardown) {
            StringBuilder work = new StringBuilder();
            teardown.onComplete(failure -> closed.add(work + " " + failure));
            return work;
          }
        };
    ContainerBuilder builder =
        Container.builder()
            .install(TenonGuice.modules(module))
            .install(new Endpoints().controller(Salaries.class));
    try (TenonServer server = TenonServer.of(builder).port(0).start()) {
      TestClient client = TestClient.of(server.uri());
      assertThat(client.header("X-Role", "guest").post("/pay", null).status()).isEqualTo(403);
      assertThat(client.header("X-Role", "admin").post("/pay", null).status()).isEqualTo(200);
      assertThat(closed).containsExactly("paid null");
    }
  }

  @Singleton
  static class Importer {
    @Inject com.google.inject.Provider<Session> bound;
    @Inject com.google.inject.Provider<Basket> justInTime;
  }

  @Test
  void aProviderDoesNotResolveInTheParentOfAChildThatIsNotCurrent() {
    Injector injector = TenonGuice.createInjector(base);
    Importer importer = injector.getInstance(Importer.class);
    try (Container container = injector.getInstance(Container.class);
        Scope job = container.openScope();
        var current = job.activate();
        Scope item = job.openChild()) {
      assertThatThrownBy(importer.bound::get).hasMessageContaining("ambiguous");
      assertThatThrownBy(importer.justInTime::get).hasMessageContaining("ambiguous");
      try (var chosen = item.activate()) {
        assertThat(importer.bound.get()).isSameAs(item.get(Session.class));
      }
    }
  }

  @Test
  void aModuleThatIsInstalledAgainLeavesTheApplicationsChoice() {
    com.google.inject.Module module = binder -> binder.bind(String.class).toInstance("module's");
    try (Container container =
        Container.builder()
            .install(TenonGuice.modules(module))
            .addInstance(String.class, "mine")
            .install(TenonGuice.modules(module))
            .build()) {
      assertThat(container.get(String.class)).isEqualTo("mine");
    }
  }
}
