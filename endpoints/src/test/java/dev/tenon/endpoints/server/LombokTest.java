package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Classes as Lombok writes them. */
class LombokTest {
  private static final String SOURCE =
      """
      import dev.tenon.endpoints.*;
      import jakarta.validation.constraints.*;
      import java.util.*;
      import lombok.*;

      @Data @NoArgsConstructor @AllArgsConstructor
      class Item {
        @NonNull String name = "none";
        boolean hidden = true;
        List<String> tags = new ArrayList<>(List.of("new"));
      }

      @Data @Builder @NoArgsConstructor @AllArgsConstructor
      class Account {
        @Builder.Default int quota = 5;
        boolean isAdmin;
      }

      @RequiredArgsConstructor
      class Search {
        @Query @Default("me") @NotNull private final Optional<@Size(min = 2) String> owner;

        @Get("/owner") String owner() { return owner.orElse("empty"); }
      }

      @Data class Order { boolean isUrgent; }

      class Orders {
        @Post("/order") String order(@Body Order order) { return "" + order.isUrgent(); }
      }

      class Items {
        @Post("/item") Item item(@Body Item item) { item.tags.add("seen"); return item; }
        @Post("/account") Account account(@Body Account account) { return account; }
      }
      """;

  @TempDir java.nio.file.Path folder;

  private URLClassLoader compile(String... copied) throws Exception {
    Files.write(
        folder.resolve("lombok.config"),
        Stream.of(copied).map(name -> "lombok.copyableAnnotations += " + name).toList());
    // In a process of its own, since Lombok opens the compiler's packages.
    Process javac =
        new ProcessBuilder(
                java.nio.file.Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-parameters",
                "-processor",
                "lombok.launch.AnnotationProcessorHider$AnnotationProcessor",
                "-cp",
                System.getProperty("java.class.path"),
                Files.writeString(folder.resolve("Items.java"), SOURCE).toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(javac.getInputStream().readAllBytes(), UTF_8);
    assertThat(javac.waitFor()).as(output).isZero();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
  }

  @Test
  void fieldsKeepTheirInitialValuesAndCopiedAnnotationsWork() throws Exception {
    try (var loader =
            compile(
                "dev.tenon.endpoints.Query",
                "dev.tenon.endpoints.Default",
                "jakarta.validation.constraints.Size");
        var warnings = new Warnings();
        App app =
            App.start(
                App.Kind.JETTY,
                App.with(
                    new Endpoints()
                        .controller(loader.loadClass("Items"))
                        .controller(loader.loadClass("Search"))))) {
      for (int i = 0; i < 2; i++) {
        assertThat(app.json("/item", "{'name':'a'}"))
            .hasToString("200 {'name':'a','hidden':true,'tags':['new','seen']}");
      }
      assertThat(app.json("/item", "{'hidden':false,'tags':[]}"))
          .hasToString("200 {'name':'none','hidden':false,'tags':['seen']}");
      assertThat(app.json("/item", "{'name':null}").status()).isEqualTo(422);
      assertThat(app.json("/account", "{}")).hasToString("200 {'quota':5,'admin':false}");
      assertThat(app.get("/owner")).hasToString("200 me");
      assertThat(app.get("/owner?owner=a").problems()).containsExactly("size query.owner");
      assertThat(warnings.messages)
          .singleElement()
          .asString()
          .contains("Account.isAdmin is named \"admin\"");
    }
  }

  @Test
  void aRenamedPropertyThatIsOnlyReadIsWarnedOfAtBuild() throws Exception {
    try (var loader = compile();
        var warnings = new Warnings()) {
      App.with(new Endpoints().controller(loader.loadClass("Orders"))).build().close();

      assertThat(warnings.messages)
          .singleElement()
          .asString()
          .contains("Order.isUrgent is named \"urgent\"");
    }
  }

  @Test
  void eachAnnotationThatStaysOnAFieldIsWarnedOf() throws Exception {
    try (var loader = compile();
        var warnings = new Warnings("dev.tenon")) {
      App.with(new Endpoints().controller(loader.loadClass("Search"))).build().close();
      assertThat(warnings.messages)
          .satisfiesExactly(
              query ->
                  assertThat(query)
                      .contains(
                          "Search.owner",
                          "lombok.copyableAnnotations += dev.tenon.endpoints.Query"),
              fallback -> assertThat(fallback).contains("+= dev.tenon.endpoints.Default"),
              rule -> assertThat(rule).contains("+= jakarta.validation.constraints.NotNull"));
    }
  }
}
