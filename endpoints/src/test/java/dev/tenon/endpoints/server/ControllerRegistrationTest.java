package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Post;
import dev.tenon.servlet.ServletModule;
import jakarta.annotation.security.RolesAllowed;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControllerRegistrationTest {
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

  static class Open {
    @Get("/d")
    void get() {}
  }

  @Test
  void aControllerThatIsRegisteredAlreadyStays() {
    Open mine = new Open();
    try (Container container =
        Container.builder()
            .addInstance(Open.class, mine)
            .install(new ServletModule())
            .install(new Endpoints().controller(Open.class))
            .build()) {
      assertThat(container.get(Open.class)).isSameAs(mine);
    }
  }

  static class Admin {
    @RolesAllowed("admin")
    @Get("/e")
    void get() {}
  }

  @Test
  void anotherFrameworksSecurityOnAHandlerIsRefused() {
    ContainerBuilder builder = App.with(new Endpoints().controller(Admin.class));
    for (ContainerBuilder each :
        List.of(builder, builder.copy().addInstance(Admin.class, new Admin()))) {
      assertThatThrownBy(each::build)
          .hasMessageContainingAll("RolesAllowed on Admin.get()", "@Requires");
    }
  }

  static class Order {
    public int quantity;

    int total() {
      return quantity * 5;
    }
  }

  record Cart(Order order) {}

  record Draft(String text) {}

  static class Tally {
    private int count;

    int next() {
      return count++;
    }
  }

  static class Orders {
    @Post("/orders")
    void place(Order order, Cart cart, Tally tally) {}

    @Post("/drafts")
    void draft(Optional<Draft> draft) {}
  }

  @Test
  void aForgottenBodyIsNotRegisteredOnDemand() {
    assertThatThrownBy(
            App.with(new Endpoints().controller(Orders.class))
                    .autoRegister("dev.tenon.endpoints.server")
                ::build)
        .hasMessageContainingAll(
            "3 problems",
            "Order looks like data",
            "Cart looks like data",
            "would always be empty",
            "@Body");
  }
}
