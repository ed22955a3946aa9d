package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.WiringException;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.CheckedBy;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Guard;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Requires;
import jakarta.validation.constraints.Email;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartUpTest {
  record Unregistered() {}

  record Owner(@dev.tenon.endpoints.Path String owner) {}

  record Cache(@Query String q) {}

  record Empty() {}

  record Faulty(Cache cache) {
    @Get("/a/{x}")
    void one(Unregistered service, Owner owner) {}

    @Get("/a/{y}")
    @Requires(Thread.class)
    void two() {}

    @Get("/b/{x}.json")
    void three(
        @Query Thread thread,
        @Query @Default("x") int n,
        @Query @Email int mail,
        @Bearer int token) {}

    @Post("/c")
    void four(@Body Empty body, @Form String field) {}
  }

  @Test
  void everyErrorIsListedAtOnce(@TempDir Path folder) throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Nameless.java"),
            "import dev.tenon.endpoints.*; class Nameless { @Get(\"/n\") void get(@Query String q) {} }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString()))
        .isZero();
    try (var loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      ContainerBuilder builder =
          Container.builder()
              .install(
                  new Endpoints()
                      .controller(Faulty.class)
                      .controller(Empty.class)
                      .controller(loader.loadClass("Nameless")))
              .addScoped(Owner.class)
              .addSingleton(Cache.class);
      var thrown = (WiringException) catchThrowable(builder::build);
      System.out.println(thrown.getMessage());
      assertThat(thrown)
          .hasMessageContainingAll(
              "Faulty.one() → Unregistered",
              "mark the parameter instead",
              "match the same requests",
              "no path variable {owner}",
              "Singleton Cache",
              "-parameters",
              "Thread, which guards",
              "malformed path",
              "cannot be converted to Thread",
              "@Default is not valid",
              "Email",
              "Declare it as String",
              "A request has one body",
              "Empty has no route",
              "new ServletModule()");
      assertThat(thrown.problems()).hasSize(14);
    }
  }

  @Requires(Empty.class)
  record Service() {}

  @CheckedBy(Checker.class)
  @interface Unretained {}

  record Checker() implements Guard<Unretained> {
    @Override
    public void check(Unretained annotation) {}
  }

  record Forgotten() {
    @Get
    void route() {}
  }

  record Guarded() {
    @Get
    @Requires({Empty.class, Checker.class})
    void route(Optional<String> q) {}

    @Requires(Empty.class)
    void helper() {}
  }

  @Test
  void aGuardThatWouldNotRunIsAnError() {
    assertThatThrownBy(
            App.with(new Endpoints().controller(Guarded.class))
                    .addSingleton(Empty.class)
                    .addScoped(Service.class)
                    .addScoped(Checker.class)
                    .addScoped(Forgotten.class)
                ::build)
        .hasMessageContainingAll(
            "7 problems",
            "@Retention(RUNTIME)",
            "would not call its check",
            "would always be empty",
            "would not be served",
            "only in requests",
            "helper has a guard but no route",
            "Empty is a singleton");
  }

  @Test
  void aSecondModuleOrNoneIsNamed() {
    assertThatThrownBy(App.with(new Endpoints()).install(new Endpoints())::build)
        .hasMessageContaining("more than once");
    var installed = new Endpoints();
    App.with(installed);
    assertThatThrownBy(() -> installed.requires(Empty.class))
        .hasMessageContaining("before install");
    assertThatThrownBy(() -> new EndpointServlet(Container.builder().build()))
        .hasMessageContaining("no routes");
  }
}
