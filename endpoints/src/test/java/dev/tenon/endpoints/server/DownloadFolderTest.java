package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Header;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A name from a request leads no download out of its folder. */
class DownloadFolderTest extends OnEachServer {
  @TempDir static Path root;

  record Wanted(String name) {}

  record Routes(Path folder) {
    @Get("/in")
    Download in(@Query String name) {
      return Download.in(folder, name);
    }

    @Get("/renamed")
    Download renamed(@Query String name) {
      return Download.in(folder, "a.txt").named(name);
    }

    @Get("/of")
    Download query(@Query String name) {
      return Download.of(folder.resolve(name));
    }

    @Get("/of/{name}")
    Download segment(@dev.tenon.endpoints.Path String name) {
      return Download.of(folder.resolve(name));
    }

    @Get("/normalized")
    Optional<Download> normalized(@Query Path name) {
      return Optional.of(Download.of(folder.resolve(name).normalize()));
    }

    @Get("/later")
    CompletionStage<Download> later(@Header String name) {
      return CompletableFuture.supplyAsync(() -> Download.of(folder.resolve(name + ".txt")));
    }

    @Get("/two")
    Download two(@Query String user, @Query String name) {
      return Download.of(folder.resolve(user).resolve(name));
    }

    @Get("/user")
    Download user(@Query String user) {
      return Download.in(folder.resolve(user.trim()).normalize(), "private.txt");
    }

    @Post("/json")
    Download json(@Body Wanted wanted) {
      return Download.of(folder.resolve(wanted.name()));
    }

    @Post("/form")
    Download form(@Form Wanted wanted) {
      return Download.of(folder.resolve(wanted.name()));
    }

    @Get("/fixed")
    Download fixed(@Query String name) {
      return Download.of(folder.resolve("a.txt"), name);
    }

    @Get("/relative")
    Download relative() {
      return Download.of(Path.of("").toAbsolutePath().relativize(folder.resolve("a.txt")));
    }

    @Get("/stored")
    Download stored() {
      return Download.of(folder.resolve("../private.txt"));
    }
  }

  @BeforeAll
  static void createFiles() throws IOException {
    Path folder = Files.createDirectories(root.resolve("public/sub")).getParent();
    Files.createSymbolicLink(
        folder.resolve("out.txt"), Files.writeString(root.resolve("private.txt"), "secret"));
    Files.createSymbolicLink(
        folder.resolve("in.txt"), Files.writeString(folder.resolve("a.txt"), "open"));
    Files.createSymbolicLink(folder.resolve("up"), root);
    Files.writeString(folder.resolve("sub/b.txt"), "open");
    Files.writeString(folder.resolve(".env"), "secret");
    Files.writeString(folder.resolve("a\\b"), "secret");
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class))
        .addInstance(Path.class, root.resolve("public"));
  }

  private static String escaped(String name) {
    return URLEncoder.encode(name.replace("ROOT", root.toString()), UTF_8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../private.txt",
        "sub/../../private.txt",
        "ROOT/private.txt",
        "ROOT/public/a.txt",
        "out.txt",
        "up/private.txt",
        "..\\private.txt",
        "a\\b",
        "a.txt\0",
        ".env",
        "sub",
        "",
        ".",
        "none"
      })
  void inServesNothingButVisibleFilesOfItsFolder(String name) throws Exception {
    assertThat(app.get("/in?name=" + escaped(name))).hasToString("404 {'detail':'Not Found'}");
  }

  @ParameterizedTest
  @CsvSource({"a.txt,a.txt", "sub/b.txt,b.txt", "in.txt,in.txt"})
  void inServesAFileUnderTheNameThatWasAskedFor(String name, String shown) throws Exception {
    for (String path : List.of("/in?back=" + escaped("ROOT") + "&name=", "/renamed?name=")) {
      App.Reply reply = app.get(path + name);
      assertThat(reply).hasToString("200 open");
      assertThat(reply.header("Content-Disposition")).endsWith("filename=\"" + shown + "\"");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../private",
        "sub/../../private",
        "ROOT/private",
        "/ROOT/./private",
        "ROOT/public/../private"
      })
  void ofRefusesANameThatLeavesTheFolderWhereverItWasSent(String stem) throws Exception {
    String name = stem.replace("ROOT", root.toString()) + ".txt";
    String json = "{\"name\":\"" + name + "\"}";
    assertThat(
            List.of(
                app.get("/of?name=" + escaped(name)),
                app.get("/normalized?name=" + escaped(name)),
                app.get("/later", "Name", stem.replace("ROOT", root.toString())),
                app.post("/json", "application/json", json.getBytes(UTF_8)),
                app.form("/form", "wanted=" + escaped(json))))
        .extracting(App.Reply::status)
        .containsOnly(404);
  }

  @Test
  void ofRefusesAPathThatTwoValuesMakeUp() throws Exception {
    assertThat(app.get("/two?user=sub&name=b.txt")).hasToString("200 open");
    assertThat(app.get("/two?user=..&name=private.txt").status()).isEqualTo(404);
    assertThat(
            app.get("/two?user=/&name=" + root.toString().substring(1) + "/private.txt").status())
        .isEqualTo(404);
  }

  @ParameterizedTest
  @ValueSource(strings = {"decode", "passthrough"})
  void ofRefusesEscapedSlashesThatLeaveTheFolder(String mode) throws Exception {
    try (App lax = App.start(kind, application(), mode)) {
      assertThat(lax.get("/of/sub%2Fb.txt")).hasToString("200 open");
      assertThat(lax.get("/of/" + escaped("ROOT/private.txt")).status()).isEqualTo(404);
      assertThat(lax.get("/of/..%2Fprivate.txt").status()).isEqualTo(400);
    }
  }

  @Test
  void ofServesAFixedFileWhateverElseIsSent() throws Exception {
    for (String name : List.of("/", "/etc/report.txt", root.toString().substring(0, 2), "")) {
      assertThat(app.get("/fixed?back=" + escaped("ROOT") + "&name=" + escaped(name)))
          .as(name)
          .hasToString("200 open");
    }
    assertThat(app.get("/relative")).hasToString("200 open");
  }

  @Test
  void aRequestChoosesNeitherAnotherFolderNorAHiddenFile() throws Exception {
    for (String path :
        List.of("/user?user=..", "/user?user=" + escaped(" ROOT"), "/of?name=.env")) {
      assertThat(app.get(path).status()).as(path).isEqualTo(404);
    }
  }

  @Test
  void ofFailsForAStoredNameThatClimbs() throws Exception {
    assertThat(app.get("/stored").status()).isEqualTo(500);
  }
}
