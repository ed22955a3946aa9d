package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Factory;
import dev.tenon.Provides;
import dev.tenon.endpoints.CheckedBy;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Guard;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.Requires;
import jakarta.inject.Singleton;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Guards that {@code build()} refuses or lets be, by where they stand. */
class GuardPlacementTest {
  record Key(@Header String key) {}

  @Requires(Key.class)
  record Payroll() {}

  record Payrolls() {
    @Get
    void get(Payroll payroll) {}
  }

  record Open() {
    @Get
    void get() {}
  }

  private static ContainerBuilder app(Class<?> controller) {
    return App.with(new Endpoints().controller(controller)).addScoped(Key.class);
  }

  record AuditFilter(Payroll payroll) implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) {}
  }

  @Test
  void aFilterThatTakesAGuardedServiceIsRefused() {
    assertThatThrownBy(
            app(Payrolls.class).addScoped(Payroll.class).addScoped(AuditFilter.class)::build)
        .hasMessageContaining("would get Payroll without its guard");
  }

  @Test
  void aGuardedSingletonFromAFactoryIsRefused() {
    assertThatThrownBy(
            app(Payrolls.class).addSingleton(Payroll.class, Factory.of(Payroll::new))::build)
        .hasMessageContaining("is a singleton, so its guard");
  }

  @Test
  void aGuardedFactoryThatNoRouteReachesIsRefused() {
    assertThatThrownBy(app(Open.class).addScoped(Payroll.class, Factory.of(Payroll::new))::build)
        .hasMessageContaining("No route reaches Payroll");
  }

  static class Wrappers {
    @Provides
    @Singleton
    Comparator<Payroll> order() {
      return (a, b) -> 0;
    }

    @Provides
    @Singleton
    List<Class<Payroll>> tokens() {
      return List.of(Payroll.class);
    }

    @Provides
    List<Payroll> forAJob() {
      return List.of();
    }
  }

  @Test
  void onlyAWrapperThatHandsItsContentOutCountsAndItMayServeAJob() {
    try (Container container = app(Open.class).install(new Wrappers()).build()) {
      assertThat(container.get(new dev.tenon.Key<List<Payroll>>() {})).isEmpty();
    }
  }

  @CheckedBy(TypeCheck.class)
  @Target(ElementType.TYPE_USE)
  @Retention(RetentionPolicy.RUNTIME)
  @interface OnType {}

  record TypeCheck() implements Guard<OnType> {
    @Override
    public void check(OnType annotation) {}
  }

  record Typed() {
    @Get
    @OnType
    String get() {
      return "";
    }
  }

  @Test
  void aGuardThatLandsOnAHandlersResultTypeIsRefused() {
    assertThatThrownBy(app(Typed.class).addScoped(TypeCheck.class)::build)
        .hasMessageContaining("Typed.get() in Typed would never run");
  }

  @Requires(Key.class)
  static class GuardedModule extends Wrappers {}

  @Test
  void aGuardOnASubclassOfAModuleIsRefused() {
    assertThatThrownBy(app(Open.class).install(new GuardedModule())::build)
        .hasMessageContaining("GuardedModule would never run");
  }

  @interface Forgotten {}

  abstract static class BaseCheck<A extends Annotation> implements Guard<A> {
    @Override
    public void check(A annotation) {}
  }

  static class ForgottenCheck extends BaseCheck<Forgotten> {}

  @Test
  void anInheritedCheckOfAnInvisibleAnnotationIsRefused() {
    assertThatThrownBy(app(Open.class).addScoped(ForgottenCheck.class)::build)
        .hasMessageContaining("never check @Forgotten");
  }
}
