package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.SocketRoute;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** A file's place on the server is never sent by accident. */
class ServerPathsTest {
  record Upload(String name, Optional<File> stored) {}

  interface Direct {
    @Get
    Path get();
  }

  interface Wrapped {
    @Get
    CompletionStage<Optional<List<File>>> get();
  }

  interface Nested {
    @Get
    Stream<Upload> get();
  }

  interface Keyed {
    @Get
    Map<Path, Long> get();
  }

  interface Entries {
    @Get
    List<Map.Entry<String, Path>> get();
  }

  interface Reply {
    @SocketRoute
    Path[] message();
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Direct.class,
        Wrapped.class,
        Nested.class,
        Keyed.class,
        Entries.class,
        Reply.class
      })
  void aDeclaredPathIsRefusedAtBuild(Class<?> controller) {
    assertThatThrownBy(App.with(new Endpoints().controller(controller))::build)
        .hasMessageContainingAll(
            controller.getSimpleName(), "returns a Path or a File", "Download.in(folder, name)");
  }

  @Test
  void aPathInAnErrorBodyIsRefusedAtBuild() {
    assertThatThrownBy(
            App.with(
                    new Endpoints()
                        .onError(Exception.class, Upload.class, (error, response) -> null))
                ::build)
        .hasMessageContaining("The error body Upload holds a Path");
  }

  record Chosen(
      @JsonSerialize(using = ToStringSerializer.class) Path shown, @JsonIgnore Path hidden) {}

  record Routes() {
    @Get("/undeclared")
    Map<String, Object> undeclared() {
      return Map.of("file", Path.of("secret"));
    }

    @Get("/key")
    Object key() {
      return Map.of(new File("secret"), 1);
    }

    @Get("/chosen")
    Chosen chosen() {
      return new Chosen(Path.of("a.txt"), Path.of("secret"));
    }
  }

  @Test
  void anUndeclaredPathFailsAndOneWithItsOwnSerializerIsSent() throws Exception {
    try (App app = App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Routes.class)))) {
      assertThat(app.get("/undeclared")).hasToString("500 {'detail':'Internal Server Error'}");
      assertThat(app.get("/key")).hasToString("500 {'detail':'Internal Server Error'}");
      assertThat(app.get("/chosen")).hasToString("200 {'shown':'a.txt'}");
    }
  }
}
