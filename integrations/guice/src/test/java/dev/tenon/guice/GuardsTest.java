package dev.tenon.guice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.AbstractModule;
import com.google.inject.Binder;
import com.google.inject.Inject;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.MembersInjector;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import com.google.inject.assistedinject.Assisted;
import com.google.inject.assistedinject.FactoryModuleBuilder;
import com.google.inject.matcher.Matchers;
import com.google.inject.multibindings.OptionalBinder;
import com.google.inject.multibindings.ProvidesIntoMap;
import com.google.inject.multibindings.ProvidesIntoOptional;
import com.google.inject.multibindings.ProvidesIntoSet;
import com.google.inject.multibindings.StringMapKey;
import com.google.inject.servlet.RequestScoped;
import com.google.inject.spi.ProvisionListener;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.jetty.TenonServer;
import dev.tenon.testing.TestClient;
import jakarta.annotation.security.RolesAllowed;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way in which a module can put something guarded behind a route's {@link Report}. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
record GuardsTest(boolean interpreted) {
  private static final AtomicInteger created = new AtomicInteger();

  record Admin(@Header("X-Role") String role) {
    Admin {
      if (!role.equals("admin")) {
        throw new HttpException(403, "No");
      }
    }
  }

  interface Report extends Supplier<Object> {}

  record Routes(Report report) {
    @Get("/")
    String get() {
      return report.get().toString();
    }
  }

  static class Books {
    Books() {
      created.incrementAndGet();
    }
  }

  @Requires(Admin.class)
  static class Payroll extends Books {}

  @Requires(Admin.class)
  static class Payslip extends Books {
    @Inject
    Payslip(@Assisted String name) {}
  }

  interface Payslips {
    Books of(String name);
  }

  @Requires(Admin.class)
  static class GuardedProvider implements Provider<Report> {
    @Override
    public Report get() {
      return Books::new;
    }
  }

  static class InjectedProvider implements Provider<Report> {
    @Inject Provider<Payroll> payroll;

    @Override
    public Report get() {
      return payroll::get;
    }
  }

  static class LazyReport implements Report {
    @Inject Provider<Payroll> payroll;

    @Override
    public Object get() {
      return payroll.get();
    }
  }

  enum Way {
    PROVIDES(
        new AbstractModule() {
          @Provides
          @Requires(Admin.class)
          Report report() {
            return Books::new;
          }
        }),
    STATIC_REQUEST_SCOPED_PROVIDES(
        new AbstractModule() {
          @Provides
          @RequestScoped
          @Requires(Admin.class)
          static Report report() {
            return Books::new;
          }
        }),
    INTO_SET(
        new AbstractModule() {
          @ProvidesIntoSet
          @Requires(Admin.class)
          Books books() {
            return new Books();
          }

          @Provides
          Report report(Set<Books> all) {
            return () -> all;
          }
        }),
    INTO_MAP_OF_PROVIDERS(
        new AbstractModule() {
          @ProvidesIntoMap
          @StringMapKey("a")
          @Requires(Admin.class)
          Books books() {
            return new Books();
          }

          @Provides
          Report report(Map<String, Provider<Books>> all) {
            return all.get("a")::get;
          }
        }),
    INTO_OPTIONAL(
        new AbstractModule() {
          @Override
          protected void configure() {
            OptionalBinder.newOptionalBinder(binder(), Books.class);
          }

          @ProvidesIntoOptional(ProvidesIntoOptional.Type.ACTUAL)
          @Requires(Admin.class)
          Books books() {
            return new Books();
          }

          @Provides
          Report report(Optional<Books> books) {
            return books::get;
          }
        }),
    ASSISTED_PRODUCT(
        new AbstractModule() {
          @Override
          protected void configure() {
            install(
                new FactoryModuleBuilder()
                    .implement(Books.class, Payslip.class)
                    .build(Payslips.class));
          }

          @Provides
          Report report(Payslips payslips) {
            return () -> payslips.of("ada");
          }
        }),
    MEMBERS_INJECTOR(
        new AbstractModule() {
          @Provides
          Report report(MembersInjector<LazyReport> members) {
            LazyReport report = new LazyReport();
            members.injectMembers(report);
            return report;
          }
        }),
    LINK(binder -> binder.bind(Report.class).to(LazyReport.class)),
    PROVIDER_CLASS(binder -> binder.bind(Report.class).toProvider(GuardedProvider.class)),
    PROVIDER_OBJECT(binder -> binder.bind(Report.class).toProvider(new GuardedProvider())),
    MEMBER_OF_A_PROVIDER_OBJECT(
        binder -> binder.bind(Report.class).toProvider(new InjectedProvider())),
    MEMBER_OF_AN_INSTANCE(binder -> binder.bind(Report.class).toInstance(new LazyReport())),
    PROVIDER_OF_THE_BINDER(
        binder -> binder.bind(Report.class).toProvider(binder.getProvider(LazyReport.class)));

    @SuppressWarnings("ImmutableEnumChecker") // None keeps anything between injectors.
    final Module module;

    Way(Module module) {
      this.module = module;
    }
  }

  /** A provision listener has every binding run by reflection. */
  private void addListener(Binder binder) {
    if (interpreted) {
      binder.bindListener(
          Matchers.any(),
          new ProvisionListener() {
            @Override
            public <T> void onProvision(ProvisionInvocation<T> provision) {}
          });
    }
  }

  private ContainerBuilder application(Module module) {
    return Container.builder()
        .addScoped(Admin.class)
        .install(TenonGuice.modules(module, this::addListener))
        .install(new Endpoints().controller(Routes.class));
  }

  private void assertGuarded(Module module) {
    created.set(0);
    try (TenonServer server = TenonServer.of(application(module)).port(0).start()) {
      TestClient client = TestClient.of(server.uri());

      assertThat(client.header("X-Role", "guest").get("/").status()).isEqualTo(403);
      assertThat(created).hasValue(0);
      assertThat(client.header("X-Role", "admin").get("/").status()).isEqualTo(200);
      assertThat(created).hasValue(1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theGuardRunsFirst(Way way) {
    assertGuarded(way.module);
  }

  @Test
  void aSetsElementKeepsItsTypeArguments() {
    Module module =
        new AbstractModule() {
          @ProvidesIntoSet
          List<Payroll> payroll() {
            return List.of(new Payroll());
          }
        };
    try (Container container = Container.builder().install(TenonGuice.modules(module)).build()) {
      assertThat(container.graph().services())
          .filteredOn(service -> service.key().rawType() == List.class)
          .singleElement()
          .satisfies(
              service ->
                  assertThat(service.key().type())
                      .isEqualTo(new Key<List<Payroll>>() {}.getTypeLiteral().getType()));
    }
  }

  @Test
  void aGuardOnASingletonsMethodIsRefused() {
    Module module =
        new AbstractModule() {
          @Provides
          @Singleton
          @Requires(Admin.class)
          Report report() {
            return Books::new;
          }
        };

    assertThatThrownBy(application(module)::build)
        .hasMessageContaining("is a singleton, so its guard");
  }

  @Requires(Admin.class)
  static class GuardedModule extends AbstractModule {
    @Provides
    Report report() {
      return Books::new;
    }
  }

  @Test
  void aGuardOnAModuleIsRefused() {
    assertThatThrownBy(application(new GuardedModule())::build)
        .hasMessageContaining("would never run");
  }

  @Test
  void theInjectorRunsTheGuardsOfAClassThatItFindsLate() {
    assertGuarded(
        new AbstractModule() {
          @Provides
          Report report(Injector injector) {
            return () -> injector.getInstance(Payroll.class);
          }
        });
  }

  @Requires(Admin.class)
  static class PrivateReport implements Report {
    @Override
    public Object get() {
      return new Books();
    }
  }

  @Test
  void theGuardsOfAProvidedObjectsOwnClassRun() {
    assertGuarded(binder -> binder.bind(Report.class).toProvider(PrivateReport::new));
  }

  static class RestrictedReport extends LazyReport {
    @RolesAllowed("admin")
    void export() {}
  }

  @Test
  void anotherFrameworksAnnotationOnAProviderMethodIsRefused() {
    Module module =
        new AbstractModule() {
          @Provides
          @RolesAllowed("admin")
          Report report() {
            return Books::new;
          }
        };

    assertThatThrownBy(application(module)::build).hasMessageContaining("anyone could call it");
  }

  @Test
  void anotherFrameworksAnnotationIsRefusedBesideTenonsAndIgnoredAsInGuiceAlone() {
    Module module = binder -> binder.bind(Report.class).to(RestrictedReport.class);

    assertThatThrownBy(application(module)::build)
        .hasMessageContaining("RolesAllowed on RestrictedReport.export()");
    assertThat(TenonGuice.createInjector(module).getInstance(Report.class))
        .isInstanceOf(RestrictedReport.class);
  }
}
