package dev.tenon.jetty;

import static dev.tenon.jetty.Wire.call;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tenon.Container;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.server.Endpoints;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StaticFilesTest extends StaticFolderFixture {
  @Test
  void aBadPathOrFolderIsRefusedWhereItIsWritten() {
    for (String path : List.of("assets", "/assets/*", "/a/../b", "", "//")) {
      assertThatIllegalArgumentException().isThrownBy(() -> Shop.server().staticFiles(path, root));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Shop.server().staticFiles("/", root.resolve("missing")))
        .withMessageContaining("missing");
  }

  @Test
  void filesHaveRangesAndTagsAndLeaveTheRestToRoutes() throws Exception {
    Path linked = Files.createSymbolicLink(root.resolve("current"), folder());
    try (var server =
        Shop.server().staticFiles("/assets", linked).staticFiles("/", linked).start()) {
      for (String base : List.of("GET /assets", "GET ")) {
        Wire.Answer whole = call(server, base + "/a.txt");
        assertThat(whole).hasToString("200 0123456789");
        assertThat(call(server, base + "/a.txt", "Range: bytes=2-4")).hasToString("206 234");
        assertThat(
                call(server, base + "/a.txt", "If-None-Match: " + whole.headers().get("ETag"))
                    .status())
            .isEqualTo(304);
        assertThat(call(server, base + "/in.txt")).hasToString("200 0123456789");
        assertThat(call(server, base + "/100%25%20%C3%A9.css")).hasToString("200 odd");
        assertThat(call(server, base + "/site/")).hasToString("200 page");
        assertThat(call(server, base + "/bare/")).hasToString("403 {\"detail\":\"Forbidden\"}");
        assertThat(call(server, base + "/a.txt;b").status()).isEqualTo(404);
        assertThat(call(server, base + "/none")).hasToString("404 {\"detail\":\"Not Found\"}");
      }
      assertThat(call(server, "GET /assets/generated")).hasToString("200 by a route");
      assertThat(call(server, "GET /tags/a%2Fb%25")).hasToString("200 a/b%");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNameWithALeadingDotIsMissing(boolean inJar) throws Exception {
    Path archive = root.resolve("a.jar");
    try (FileSystem jar = FileSystems.newFileSystem(archive, Map.of("create", "true"))) {
      // The dot in the name of the served folder itself does not count.
      Path site = inJar ? jar.getPath("/.site") : root.resolve(".site");
      for (String name :
          List.of(
              "index.html",
              ".env",
              ".git/config",
              ".git/index.html",
              "a/.b/c",
              "a/.env",
              ".well-known/security.txt",
              ".well-known/.env",
              ".well-known2/a")) {
        Files.createDirectories(site.resolve(name).getParent());
        Files.writeString(site.resolve(name), name);
      }
    }
    try (FileSystem jar =
        FileSystems.newFileSystem(URI.create("jar:" + archive.toUri()), Map.of())) {
      Path site = inJar ? jar.getPath("/.site") : root.resolve(".site");
      try (var server =
          Shop.server().staticFiles("/assets", site).singlePageApp("/app", site).start()) {
        for (String base : List.of("GET /assets/", "GET /app/")) {
          for (String path :
              List.of(
                  ".env",
                  "%2eenv",
                  "%2Eenv",
                  ".env;x",
                  ".git",
                  ".git/",
                  ".git/config",
                  ".git%2Fconfig",
                  "a/.b/c",
                  "a/.b/",
                  "a%2F.env",
                  "a/../.env",
                  ".well-known/.env",
                  ".well-known2/a",
                  ".none")) {
            assertThat(call(server, base + path, "Accept: text/html").status())
                .as(path)
                .isEqualTo(404);
          }
          assertThat(call(server, base + ".well-known/security.txt"))
              .hasToString("200 .well-known/security.txt");
          assertThat(call(server, base)).hasToString("200 index.html");
        }
        assertThat(call(server, "OPTIONS /assets/.env").status()).isEqualTo(404);
      }
    }
  }

  @Test
  void aLinkShowsNoHiddenFileButThoseOfAKubernetesVolume() throws Exception {
    Path folder = folder();
    Files.createSymbolicLink(
        folder.resolve("env"), Files.writeString(folder.resolve(".env"), "secret"));
    Path data = Files.createDirectory(folder.resolve("..data"));
    Files.createSymbolicLink(
        folder.resolve("app.css"), Files.writeString(data.resolve("app.css"), "css"));
    try (var server = Shop.server().staticFiles("/", folder).start()) {
      assertThat(call(server, "GET /env").status()).isEqualTo(404);
      assertThat(call(server, "GET /..data/app.css").status()).isEqualTo(404);
      assertThat(call(server, "GET /app.css")).hasToString("200 css");
    }
  }

  static class Downloads {
    @Get("/of/{name}")
    Download of(@dev.tenon.endpoints.Path String name, Path folder) {
      return Download.of(folder.resolve(name));
    }

    @Get("/in/{name}")
    Download in(@dev.tenon.endpoints.Path String name, Path folder) {
      return Download.in(folder, name);
    }
  }

  @Test
  void oneSegmentLeadsNoDownloadOutOfItsFolder() throws Exception {
    var services =
        Container.builder()
            .addInstance(Path.class, folder())
            .install(new Endpoints().controller(Downloads.class));
    try (var server = TenonServer.of(services).port(0).start()) {
      for (String base : List.of("GET /of/", "GET /in/")) {
        assertThat(call(server, base + "a.txt")).hasToString("200 0123456789");
        assertThat(call(server, base + "..%2Fsecret.txt").status()).isEqualTo(400);
        assertThat(call(server, base + (root + "/secret.txt").replace("/", "%2F")).status())
            .isEqualTo(404);
      }
    }
  }

  @Test
  void nothingOutsideTheFolderIsServed() throws Exception {
    try (var server = Shop.server().staticFiles("/assets", folder()).start()) {
      for (String path :
          List.of(
              "out.txt",
              "up/secret.txt",
              "trap/",
              "trap/index.html",
              "../secret.txt",
              "..%2Fsecret.txt",
              "..%2fpublic2%2fb.txt",
              "%2e%2e/secret.txt",
              "%2e%2e%2Fsecret.txt",
              "%252e%252e/secret.txt",
              "..%252Fsecret.txt",
              "bare%2F..%2F..%2Fsecret.txt",
              "..;/secret.txt",
              "..%5Csecret.txt",
              "a.txt%00",
              root + "/secret.txt",
              (root + "/secret.txt").replace("/", "%2F"),
              "file:" + (root + "/secret.txt").replace("/", "%2F"))) {
        Wire.Answer answer = call(server, "GET /assets/" + path);
        assertThat(answer.status()).as(path).isBetween(400, 404);
        assertThat(answer.body()).as(path).startsWith("{\"detail\":");
      }
    }
  }
}
