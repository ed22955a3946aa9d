package dev.tenon.jetty;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Teardown;
import dev.tenon.endpoints.*;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.SocketRoute;
import dev.tenon.endpoints.server.Endpoints;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.util.concurrent.Flow;
import java.util.stream.Stream;

/** Routes of every kind. */
class Shop {
  static ContainerBuilder services() {
    return Container.builder().install(new Endpoints().controller(Shop.class));
  }

  static TenonServer.Builder server() {
    return TenonServer.of(services()).port(0);
  }

  @Get("/tags/{tag}")
  String tag(@Path String tag) {
    return tag;
  }

  @Get("/assets/generated")
  String generated() {
    return "by a route";
  }

  @Get("/long")
  String longText(@Query @Default("5000") int size) {
    return "x".repeat(size);
  }

  @Get("/broken")
  String broken() {
    throw new IllegalStateException("secret");
  }

  @Get("/uncommitted")
  String uncommitted(Teardown teardown) {
    teardown.onComplete(
        failure -> {
          throw new IOException("secret");
        });
    return "x".repeat(5000);
  }

  @Get("/client")
  String client(HttpServletRequest request) {
    return request.getRemoteAddr() + " " + request.getRequestURL();
  }

  @Get("/thread")
  String thread() {
    return Thread.currentThread().getClass().getSimpleName();
  }

  @Post("/echo")
  String echo(@Body String text) {
    return text;
  }

  @Post("/upload")
  long upload(@Form Part file) {
    return file.getSize();
  }

  @Get("/events")
  Flow.Publisher<Event> events() {
    return subscriber ->
        subscriber.onSubscribe(
            new Flow.Subscription() {
              boolean sent;

              @Override
              public void request(long items) {
                if (!sent) {
                  sent = true;
                  subscriber.onNext(new Event("first", null, null));
                }
              }

              @Override
              public void cancel() {}
            });
  }

  @Get("/lines")
  Stream<Integer> lines() {
    return Stream.iterate(0, i -> i < 5000, i -> i + 1);
  }

  @SocketRoute("/socket")
  String socket(@Body String text) {
    return text;
  }

  @Get("/visits")
  int visits(HttpServletRequest request) {
    jakarta.servlet.http.HttpSession session = request.getSession();
    int count = session.getAttribute("count") instanceof Integer earlier ? earlier + 1 : 1;
    session.setAttribute("count", count);
    return count;
  }

  @Get("/go")
  dev.tenon.endpoints.Redirect go(@Query String to) {
    return new dev.tenon.endpoints.Redirect(to);
  }
}
