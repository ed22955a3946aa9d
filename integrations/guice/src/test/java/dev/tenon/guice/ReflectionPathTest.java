package dev.tenon.guice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.AbstractModule;
import com.google.inject.Inject;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import com.google.inject.matcher.Matchers;
import com.google.inject.name.Named;
import com.google.inject.servlet.RequestScoped;
import com.google.inject.spi.ProvisionListener;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Scope;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What runs by reflection keeps the rules of scopes and teardown, as a compiled binding does. */
class ReflectionPathTest {
  @Retention(RetentionPolicy.RUNTIME)
  @interface Nullable {}

  static class Resource implements AutoCloseable {
    int closes;

    @Override
    public void close() {
      closes++;
    }
  }

  @RequestScoped
  static class Session {}

  interface Repository {
    Session session();

    Resource cursor();
  }

  static class Plain implements Repository {
    @Inject Session session;
    @Inject Resource cursor;

    @Override
    public Session session() {
      return session;
    }

    @Override
    public Resource cursor() {
      return cursor;
    }
  }

  static class Cyclic extends Plain {
    @Inject Provider<Cyclic> self;
  }

  record MayBeNull(Session session, Resource cursor) implements Repository {
    @Inject
    MayBeNull(
        @Nullable @Named("maybe") Session session, @Nullable @Named("maybe") Resource cursor) {
      this.session = session;
      this.cursor = cursor;
    }
  }

  static class Providers extends AbstractModule {
    @Provides
    @Named("maybe")
    Session session(Session session) {
      return session;
    }

    @Provides
    @Named("maybe")
    Resource cursor() {
      return new Resource();
    }
  }

  enum Way {
    COMPILED(Plain.class),
    LISTENED(Plain.class),
    CYCLE(Cyclic.class),
    NULLABLE(MayBeNull.class);

    final Class<? extends Repository> type;

    Way(Class<? extends Repository> type) {
      this.type = type;
    }

    ContainerBuilder builder(Class<? extends java.lang.annotation.Annotation> scope) {
      Module module =
          binder -> {
            binder.bind(type).in(scope);
            binder.bind(Repository.class).to(type);
            if (this == LISTENED) {
              binder.bindListener(
                  Matchers.any(),
                  new ProvisionListener() {
                    @Override
                    public <T> void onProvision(ProvisionInvocation<T> provision) {}
                  });
            }
          };
      return Container.builder().install(TenonGuice.modules(module, new Providers()));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSingletonThatTakesARequestScopedObjectIsRefused(Way way) {
    assertThatThrownBy(way.builder(Singleton.class)::build)
        .hasMessageContaining("would keep the first one forever");
  }

  @ParameterizedTest
  @EnumSource
  void dependenciesComeFromTheScopeThatIsAskedAndNotTheCurrentOne(Way way) {
    try (Container container = way.builder(RequestScoped.class).build()) {
      container.inScope(
          parent -> {
            try (Scope child = parent.openChild()) {
              assertThat(child.get(Repository.class).session())
                  .isSameAs(child.get(Session.class))
                  .isNotSameAs(parent.get(Session.class));
            }
            return null;
          });
    }
  }

  @ParameterizedTest
  @EnumSource
  void anInheritedServiceTakesItsDependenciesFromTheOutermostScope(Way way) {
    try (Container container = way.builder(RequestScoped.class).inherit(way.type).build()) {
      container.inScope(
          parent -> {
            Repository shared = parent.inChild(child -> child.get(Repository.class));

            assertThat(shared.session()).isSameAs(parent.get(Session.class));
            assertThat(shared.cursor().closes).isZero();
            return null;
          });
    }
  }

  @ParameterizedTest
  @EnumSource
  void anUnscopedDependencyIsClosedOnceWithTheScope(Way way) {
    try (Container container = way.builder(RequestScoped.class).build()) {
      // Often enough for the plans to be compiled.
      for (int i = 0; i < 20_000; i++) {
        assertThat(container.inScope(scope -> scope.get(Repository.class)).cursor().closes).isOne();
      }
    }
  }

  // No module reaches the classes below, so the injector finds them after start-up.

  @Singleton
  static class LateSingleton extends Plain {}

  @RequestScoped
  static class LateRepository extends Plain {}

  @RequestScoped
  static class LateResource extends Resource {}

  @Singleton
  static class LatePool extends Resource {}

  static class PassingOn extends AbstractModule {
    @Provides
    @Named("request")
    Resource request(Injector injector) {
      return injector.getInstance(LateResource.class);
    }

    @Provides
    @Named("pool")
    Resource pool(Injector injector) {
      return injector.getInstance(LatePool.class);
    }
  }

  private static Container withLateClasses() {
    return Container.builder()
        .install(TenonGuice.modules(new PassingOn(), binder -> binder.bind(Session.class)))
        .build();
  }

  @Test
  void aLateSingletonThatTakesARequestScopedObjectIsRefused() {
    try (Container container = withLateClasses()) {
      assertThatThrownBy(
              () ->
                  container.inScope(
                      scope -> scope.get(Injector.class).getInstance(LateSingleton.class)))
          .hasMessageContaining("would keep the first one forever");
    }
  }

  @Test
  void aLateRequestScopedClassHasItsUnscopedDependenciesClosed() {
    try (Container container = withLateClasses()) {
      Repository late =
          container.inScope(scope -> scope.get(Injector.class).getInstance(LateRepository.class));

      assertThat(late.cursor().closes).isOne();
    }
  }

  @Test
  void aLateObjectThatIsPassedOnIsClosedOnceByItsOwner() {
    Resource pool;
    try (Container container = withLateClasses()) {
      assertThat(container.inScope(scope -> scope.get(Key.named(Resource.class, "request"))).closes)
          .isOne();
      pool = container.inScope(scope -> scope.get(Key.named(Resource.class, "pool")));
      assertThat(pool.closes).isZero();
    }
    assertThat(pool.closes).isOne();
  }
}
