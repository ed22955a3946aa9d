package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Teardown;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Html;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Redirect;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.Status;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.io.TempDir;

/** What several test classes share. */
abstract class RoutesFixture extends OnEachServer {
  @TempDir static java.nio.file.Path folder;

  final List<String> log = new CopyOnWriteArrayList<>();

  record Routes(List<String> log) {
    @Get("/{code}")
    String code(@Path String code) {
      return "code " + code;
    }

    @Get("/tags/{tag}")
    String tag(@Path String tag) {
      return "tag " + tag;
    }

    @Get("/tags/{tag}/owners")
    String owners(@Path String tag) {
      return "owners " + tag;
    }

    @Get("/files/{*rest}")
    String rest(@Path String rest) {
      return "rest " + rest;
    }

    @Get("/files/{name}")
    String name(@Path String name) {
      return "name " + name;
    }

    @Get("/files/a/b")
    String literal() {
      return "literal";
    }

    @Post("/r/see")
    Redirect see(@Query String to, Teardown teardown) {
      teardown.onComplete(failure -> log.add(failure == null ? "commit" : "rollback"));
      return new Redirect(to);
    }

    @Get("/r/moved")
    @Status(308)
    Redirect moved() {
      return new Redirect("/new");
    }

    @Get("/r/page")
    Html page(@Query String name) {
      return Html.format("<p title='{}'>{}</p>", name, new Html("<br>"));
    }

    @Get("/r/file")
    Download file(@Query String name) {
      return Download.of(folder.resolve(name));
    }

    @Get("/r/bytes")
    Download bytes(@Query String name) {
      return Download.of("0123456789".getBytes(UTF_8), name);
    }

    @Get("/r/text")
    String text(@Query String type, @Query String text, Response response) {
      response.header("Content-Type", type);
      return text;
    }

    @Get("/r/replace")
    void replace(Response response, HttpServletResponse raw) {
      raw.addHeader("X-A", "earlier");
      for (int i = 0; i < 10; i++) {
        response.header("x-a", "1").setHeader("X-A", "x".repeat(3_000));
      }
      response.setHeader("X-A", "2").header("X-A", "3");
    }

    @Post("/r/form")
    int form(@Form String text) {
      return text.length();
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class))
        .addInstance(new Key<List<String>>() {}, log);
  }
}
