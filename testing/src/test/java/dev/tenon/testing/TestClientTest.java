package dev.tenon.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Container;
import dev.tenon.Factory;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Put;
import dev.tenon.endpoints.SocketConnection;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.inject.Inject;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TestClientTest {
  record Photo(String title) {}

  static class Routes {
    @Post("/form")
    String form(@Form List<String> tags, @Header String contentType) {
      return contentType + " " + tags;
    }

    @Put("/upload")
    String upload(@Form Photo photo, @Form String note, @Form Part file) throws IOException {
      return photo
          + " "
          + note
          + " "
          + file.getSubmittedFileName()
          + " "
          + file.getContentType()
          + " "
          + Arrays.toString(file.getInputStream().readAllBytes());
    }

    @Get("/events")
    Stream<Event> events(@Bearer String token) {
      return Stream.of(
          Event.comment("skipped"), new Event(" a\nb", "text", "1"), new Event(new Photo(token)));
    }

    @Get("/endless")
    Flow.Publisher<Event> endless(Teardown teardown, CountDownLatch closed) {
      teardown.onClose(failure -> closed.countDown());
      return new SubmissionPublisher<>();
    }

    @SocketRoute("/socket/{room}")
    Photo socket(
        @Path String room, @Bearer String token, @Body Photo photo, SocketConnection connection) {
      if (photo.title().isEmpty()) {
        throw new IllegalStateException("on purpose");
      }
      return new Photo(room + " " + token + " " + photo.title());
    }
  }

  @RegisterExtension
  static final TenonExtension APP =
      TenonExtension.of(
          Container.builder()
              .addSingleton(CountDownLatch.class, Factory.of(() -> new CountDownLatch(1)))
              .install(new Endpoints().heartbeat(Duration.ofMillis(200)).controller(Routes.class)));

  @Inject TestClient client;

  @Test
  void aFormOfTextIsUrlEncoded() {
    assertThat(client.post("/form", new TestForm().field("tags", "a&b").field("tags", "é")).text())
        .isEqualTo("application/x-www-form-urlencoded [a&b, é]");
  }

  @Test
  void aFormWithAFileIsMultipart() {
    TestForm form =
        new TestForm()
            .json("photo", new Photo("sea"))
            .field("note", "é")
            .file("file", "a\"\r\n.png", "image/png", new byte[] {0, -1});
    assertThat(client.put("/upload", form).text())
        .isEqualTo("Photo[title=sea] é a%22%0D%0A.png image/png [0, -1]");
  }

  @Test
  void eventsAreReadToTheEnd() {
    try (TestEventStream events = client.bearer("t").events("/events")) {
      assertThat(events.next())
          .extracting(TestMessage::text, TestMessage::name, TestMessage::id)
          .containsExactly(" a\nb", "text", "1");
      events.awaitEnd();
      assertThat(events.next().json(Photo.class)).isEqualTo(new Photo("t"));
      assertThatThrownBy(events::next).hasMessage("GET /events has ended.");
    }
  }

  @Test
  void closingAStreamDisconnects(CountDownLatch closed) throws Exception {
    client.events("/endless").close();
    assertThat(closed.await(30, SECONDS)).isTrue();
  }

  @Test
  void aRefusalIsShown() {
    assertThatThrownBy(() -> client.events("/events")).hasMessageContaining("gave 401");
    assertThatThrownBy(() -> client.socket("/socket/a")).hasMessageContaining("refused with 401");
  }

  @Test
  void aSocketSendsAndReceives() {
    try (TestSocket socket = client.bearer("t").socket("/socket/a")) {
      socket.send(new Photo("sea"));
      assertThat(socket.next().json().get("title").asString()).isEqualTo("a t sea");
      socket.send(new Photo(""));
      assertThat(socket.awaitClose()).isEqualTo(1011);
    }
  }
}
