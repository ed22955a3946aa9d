package dev.tenon;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ClosedScopeTest extends StoreFixture {
  @Test
  void aClosedScopeResolvesNothing() {
    Scope closed = app().build().openScope();
    closed.get(Job.class);
    closed.close();
    for (Class<?> type : List.of(Job.class, Repo.class, Store.class)) {
      assertThatThrownBy(() -> closed.get(type)).hasMessageContaining("scope is closed");
    }
  }

  @Test
  void aClosedContainerResolvesNothing() {
    Container container = app().build();
    Resolver<Store> store = container.resolver(Store.class);
    Scope open = container.openScope();
    container.close();
    for (Runnable use :
        List.<Runnable>of(
            store::get,
            container::openScope,
            () -> container.get(Config.class),
            () -> open.get(Job.class))) {
      assertThatThrownBy(use::run)
          .isInstanceOf(ResolutionException.class)
          .hasMessageContaining("container is closed");
    }
  }
}
