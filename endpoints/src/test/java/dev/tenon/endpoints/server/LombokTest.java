package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Classes as Lombok writes them. */
class LombokTest {
  private static final String SOURCE =
      """
      import com.fasterxml.jackson.annotation.*;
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

      @Data @NoArgsConstructor @AllArgsConstructor class Full { boolean isUrgent; int n; }
      @Value class Fixed { boolean isUrgent; String note; }
      @Value @Builder @lombok.extern.jackson.Jacksonized class Built { boolean isUrgent; }
      @Getter class Bare { private boolean isUrgent; }
      @Getter @Builder @NoArgsConstructor @AllArgsConstructor(access = AccessLevel.PRIVATE)
      class Entity { private boolean isUrgent; }
      @Getter class NoSetter {
        private boolean isUrgent;
        @JsonProperty public boolean isUrgent() { return isUrgent; }
        @JsonIgnore public void setUrgent(boolean urgent) { isUrgent = urgent; }
      }
      @Data @JsonIgnoreProperties(value = "urgent", allowGetters = true) class Shown { boolean isUrgent; }
      @Data @JsonIgnoreProperties("isUrgent") class ByField { boolean isUrgent; }
      @Data @NoArgsConstructor @AllArgsConstructor @JsonIgnoreProperties("urgent")
      class FullIgnored { boolean isUrgent; int n; }
      @Value @JsonIgnoreProperties("urgent") class FixedIgnored { boolean isUrgent; String note; }
      @Value @Builder @lombok.extern.jackson.Jacksonized @JsonIgnoreProperties("urgent")
      class BuiltIgnored { boolean isUrgent; }
      @Data @JsonIncludeProperties("urgent") class Included { boolean isUrgent; }
      @Data @JsonIncludeProperties("isUrgent") class IncludedByField { boolean isUrgent; }
      @Data class Aliased { @JsonAlias("now") boolean isUrgent; }
      record Holder(
          @JsonIgnoreProperties("urgent") Order one, @JsonIgnoreProperties("isUrgent") List<Order> all) {}
      @tools.jackson.databind.annotation.JsonNaming(tools.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy.class)
      @Data class Snake { boolean isVeryUrgent; }
      @Data class Guarded {
        @JsonIgnore boolean isAdmin;
        @JsonProperty(access = JsonProperty.Access.READ_ONLY) boolean isStaff;
        @AssertTrue boolean isAgreed;
      }
      class Orders {
        @Post("/full") String full(@Body Full order) { return "" + order.isUrgent(); }
        @Post("/fixed") String fixed(@Body Fixed order) { return "" + order.isUrgent(); }
        @Post("/built") String built(@Body Built order) { return "" + order.isUrgent(); }
        @Post("/bare") String bare(@Body Bare order) { return "" + order.isUrgent(); }
        @Post("/entity") String post(@Body Entity order) { return "" + order.isUrgent(); }
        @Post("/noSetter") String post(@Body NoSetter order) { return "" + order.isUrgent(); }
        @Post("/shown") String post(@Body Shown order) { return "" + order.isUrgent(); }
        @Post("/byField") String post(@Body ByField order) { return "" + order.isUrgent(); }
        @Post("/fullIgnored") String post(@Body FullIgnored order) { return "" + order.isUrgent(); }
        @Post("/fixedIgnored") String post(@Body FixedIgnored order) { return "" + order.isUrgent(); }
        @Post("/builtIgnored") String post(@Body BuiltIgnored order) { return "" + order.isUrgent(); }
        @Post("/included") String post(@Body Included order) { return "" + order.isUrgent(); }
        @Post("/includedByField") String post(@Body IncludedByField order) { return "" + order.isUrgent(); }
        @Post("/aliased") String post(@Body Aliased order) { return "" + order.isUrgent(); }
        @Post("/holder") String post(@Body Holder h) { return "" + (h.one().isUrgent() || h.all().get(0).isUrgent()); }
        @Post("/snake") String snake(@Body Snake order) { return "" + order.isVeryUrgent(); }
        @Post("/guarded") Object guarded(@Body Guarded order) { return order.isAdmin() ? "admin" : order; }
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
        Stream.concat(
                Stream.of("lombok.jacksonized.jacksonVersion += 3"),
                Stream.of(copied).map(name -> "lombok.copyableAnnotations += " + name))
            .toList());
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
                "jakarta.validation.constraints.NotNull",
                "jakarta.validation.constraints.Size");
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
    }
  }

  @Test
  void aFieldThatBeginsWithIsIsReadUnderEitherName() throws Exception {
    try (var loader = compile();
        App app =
            App.start(
                App.Kind.JETTY, App.with(new Endpoints().controller(loader.loadClass("Orders"))))) {
      for (String path :
          List.of(
              "/order", "/full", "/fixed", "/built", "/included", "/includedByField", "/aliased")) {
        assertThat(app.json(path, "{'isUrgent':true}")).as(path).hasToString("200 true");
        assertThat(app.json(path, "{'urgent':true}")).as(path).hasToString("200 true");
        assertThat(app.json(path, "{'isUrgent':false}")).as(path).hasToString("200 false");
      }
      assertThat(app.json("/aliased", "{'now':true}")).hasToString("200 true");
      assertThat(OpenApiTest.parsed(app).at("/components/schemas/Order/properties").propertyNames())
          .containsExactly("urgent");
      assertThat(app.json("/snake", "{'is_very_urgent':true}")).hasToString("200 true");
      assertThat(app.json("/snake", "{'very_urgent':true}")).hasToString("200 true");
      assertThat(
              app.json(
                  "/guarded",
                  "{'isAdmin':true,'admin':true,'isStaff':true,'staff':true,'agreed':true}"))
          .hasToString("200 {'agreed':true,'isStaff':false}");
      assertThat(app.json("/guarded", "{}").problems()).containsExactly("assert_true body.agreed");
    }
  }

  @Test
  void aFieldThatIsIgnoredOrHasNoSetterIsReadUnderNeitherName() throws Exception {
    try (var loader = compile();
        App app =
            App.start(
                App.Kind.JETTY, App.with(new Endpoints().controller(loader.loadClass("Orders"))))) {
      for (String body : List.of("{'urgent':true}", "{'isUrgent':true}")) {
        for (String path :
            List.of(
                "/bare",
                "/entity",
                "/noSetter",
                "/shown",
                "/byField",
                "/fullIgnored",
                "/fixedIgnored",
                "/builtIgnored")) {
          assertThat(app.json(path, body)).as(path + body).hasToString("200 false");
        }
        assertThat(app.json("/holder", "{'one':#,'all':[#]}".replace("#", body)))
            .hasToString("200 false");
      }
    }
  }

  @Test
  void eachAnnotationThatStaysOnAFieldIsRefused() throws Exception {
    try (var loader = compile()) {
      assertThatThrownBy(App.with(new Endpoints().controller(loader.loadClass("Search")))::build)
          .hasMessageContainingAll(
              "Search.owner",
              "lombok.copyableAnnotations += dev.tenon.endpoints.Query",
              "+= dev.tenon.endpoints.Default",
              "+= jakarta.validation.constraints.NotNull");
    }
  }
}
