package dev.tenon.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.StreamedBody;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SubmissionPublisher;
import java.util.stream.Stream;

/** What several test classes share. */
abstract class TransportFixture {
  final BlockingQueue<String> journal = new LinkedBlockingQueue<>();

  record Routes(BlockingQueue<String> journal) {
    @Get("/header")
    String header(@Query String name, HttpServletRequest request) {
      return request.getHeader(name);
    }

    @Get("/token")
    String token(@Bearer String token) {
      return token;
    }

    @Get("/ndjson")
    Flow.Publisher<String> ndjson(Response response) {
      response.header("Content-Type", "application/x-ndjson");
      var publisher = new SubmissionPublisher<String>();
      return subscriber -> {
        publisher.subscribe(subscriber);
        publisher.submit("first");
      };
    }

    @Get("/flushed")
    StreamedBody flushed(Response response) {
      response.header("Content-Type", "text/plain");
      return out -> {
        out.write("first".getBytes(UTF_8));
        out.flush();
        journal.take();
      };
    }

    @Get("/flood")
    Stream<Event> flood() {
      return Stream.generate(() -> new Event("x".repeat(100_000)))
          .onClose(() -> journal.add("dropped"));
    }
  }

  TenonServer.Builder server() {
    return TenonServer.of(
            Container.builder()
                .install(
                    new Endpoints().controller(Routes.class).sendTimeout(Duration.ofMinutes(1)))
                .addInstance(new Key<BlockingQueue<String>>() {}, journal))
        .port(0);
  }
}
