package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import org.junit.jupiter.api.Test;

/** What still happens after a guard could not pass. */
class GuardFailureTest extends OnEachServer {
  record Key(@Header String key) {}

  record Sku(String text) {}

  record Item(@Path int id) {
    Item {
      throw new HttpException(404, "No item " + id);
    }
  }

  record Routes() {
    @Get("/items/{id}")
    void item(Item item, @Query int n) {}

    @Get("/skus/{sku}")
    void sku(@Path Sku sku) {}

    @Post("/notes")
    void note(@Body GuardsTest.Note note) {}
  }

  @Override
  ContainerBuilder application() {
    return App.with(
            new Endpoints()
                .requires(Key.class)
                .controller(Routes.class)
                .convert(
                    Sku.class,
                    text -> {
                      throw new HttpException(404, "No such SKU");
                    }))
        .addScoped(Key.class)
        .addScoped(Item.class);
  }

  @Test
  void theRoutesDependenciesDoNotRun() throws Exception {
    assertThat(app.get("/items/2").problems())
        .containsExactly("missing header.key", "missing query.n");
  }

  @Test
  void theApplicationsConvertersDoNotRun() throws Exception {
    assertThat(app.get("/skus/a").problems()).containsExactly("missing header.key");
    assertThat(app.get("/skus/a", "key", "k").status()).isEqualTo(404);
  }

  @Test
  void theBodyIsNotRead() throws Exception {
    assertThat(app.json("/notes", "{").problems()).containsExactly("missing header.key");
  }
}
