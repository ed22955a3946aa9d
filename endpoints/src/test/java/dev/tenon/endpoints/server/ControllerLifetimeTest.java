package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.endpoints.Get;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControllerLifetimeTest {
  @com.google.inject.Singleton
  static class OfGuice {
    @Get("/a")
    void get() {}
  }

  @javax.inject.Singleton
  static class OfJavax {
    @Get("/b")
    void get() {}
  }

  @jakarta.inject.Singleton
  static class OfJakarta {
    @Get("/c")
    void get() {}
  }

  @ParameterizedTest
  @ValueSource(classes = {OfGuice.class, OfJavax.class, OfJakarta.class})
  void eachLibrarysSingletonAnnotationCounts(Class<?> controller) {
    try (Container container = App.with(new Endpoints().controller(controller)).build()) {
      assertThat(container.graph().find(Key.of(controller)).orElseThrow().lifetime())
          .isEqualTo(Lifetime.SINGLETON);
    }
  }
}
