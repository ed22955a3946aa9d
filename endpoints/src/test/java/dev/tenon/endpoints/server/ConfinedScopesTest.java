package dev.tenon.endpoints.server;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.SocketRoute;
import jakarta.inject.Provider;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wherever a request moves to another thread, its confined scope is shared first. */
class ConfinedScopesTest extends OnEachServer {
  private static final Executor NEW_THREAD = task -> new Thread(task).start();
  private final Semaphore closed = new Semaphore(0);

  record Cart(Semaphore closed) implements AutoCloseable {
    String name() {
      return "cart";
    }

    @Override
    public void close() {
      closed.release();
    }
  }

  static final class Routes {
    @Get("/plain")
    List<String> plain(Cart cart) {
      return List.of(cart.name());
    }

    @Get("/stage")
    CompletionStage<List<String>> stage(Provider<Cart> carts) {
      // The other thread is done before the method returns.
      return CompletableFuture.completedStage(
          List.of(CompletableFuture.supplyAsync(() -> carts.get().name(), NEW_THREAD).join()));
    }

    @Get("/stream")
    Stream<Event> stream(Provider<Cart> carts) {
      return Stream.of(1).map(unused -> new Event(carts.get().name()));
    }

    @Get("/failing")
    void failing(Cart cart) {
      throw new HttpException(409, cart.name());
    }

    @SocketRoute("/socket")
    String echo(@Body String message, Cart cart) {
      return message + " " + cart.name();
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class))
        .confineScopes()
        .addInstance(Semaphore.class, closed)
        .addScoped(Cart.class);
  }

  @ParameterizedTest
  @CsvSource({"/plain,200", "/stage,200", "/stream,200", "/failing,409"})
  void aRequestIsAnsweredAndItsScopeClosed(String path, int status) throws Exception {
    App.Reply reply = app.get(path);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.body()).contains("cart");
    assertThat(closed.tryAcquire(20, SECONDS)).isTrue();
  }

  @Test
  void aWebSocketsMessagesAreHandled() throws Exception {
    try (var client = new SocketClient(app, "/socket", options -> options)) {
      assertThat(client.ask("my")).isEqualTo("my cart");
    }
    // One for the handshake, and one for the message.
    assertThat(closed.tryAcquire(2, 20, SECONDS)).isTrue();
  }
}
