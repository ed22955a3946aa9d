package dev.tenon.endpoints.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jetbrains.kotlin.cli.common.ExitCode;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.module.kotlin.KotlinModule;

/** Bodies and handlers as the Kotlin compiler writes them. */
class KotlinSlowTest {
  private static final String SOURCE =
      """
      import dev.tenon.endpoints.*
      import jakarta.validation.constraints.*

      data class Review(@NotBlank val text: String, @Max(5) val stars: Int = 5, val marks: List<Int?> = listOf(), val by: String? = null)
      data class Shelf(val reviews: List<Review>)
      data class Plain(@NotBlank val text: String, val count: Int)

      class Reviews {
        @Post("/review") fun review(@Body review: Review) = review
        @Post("/shelf") fun shelf(@Body shelf: Shelf) = shelf.reviews.size
      }
      class Plains { @Post("/plain") fun plain(@Body plain: Plain) = plain }

      @JvmInline value class UserId(val value: Int) { init { require(value > 0) } }
      @JvmInline value class Token(val text: String) { init { require(text.length > 1) } }
      data class Paging(@Query val page: Int = 1, @Query val q: String?, @Query val tags: List<String> = listOf("all"))
      class Owner(@Query val owner: UserId = UserId(9), @Header("x-note") val note: String?)
      class Values(val paging: Paging, val owner: Owner) {
        @Get("/search") fun search(@Query sort: String?, @Query @Max(50) size: Int = paging.page * 10) = "$paging $sort $size"
        @Get("/users/{id}") fun user(@Path id: UserId, @Query others: List<UserId>, @Bearer token: Token?) =
          "${id.value} ${others.map { it.value }} ${token?.text} ${owner.owner.value} ${owner.note}"
        @Post("/done") fun done(): java.util.concurrent.CompletionStage<Unit> = java.util.concurrent.CompletableFuture.completedFuture(Unit)
      }
      data class Edit(val title: Omittable<String>, val note: Omittable<String?>, val marks: Omittable<List<Int?>>)
      data class User(val isAdmin: Boolean)
      class Edits {
        @Post("/edit") fun edit(@Body edit: Edit) = edit
        @Get("/me") fun me() = User(true)
      }
      class Flags { var isPrivate: Boolean = false; var isOpen: String? = null }
      data class Mixed(var isPrivate: Boolean, val isShared: Boolean)
      class Owned(val userId: UserId)
      class Names {
        @Post("/flags") fun flags(@Body flags: Flags) = "${flags.isPrivate} ${flags.isOpen}"
        @Post("/mixed") fun mixed(@Body mixed: Mixed) = "${mixed.isPrivate} ${mixed.isShared}"
        @Get("/flags") fun shown() = Flags()
        @Get("/owned") fun owned() = Owned(UserId(1))
      }
      class Suspending { @Get("/later") suspend fun later(): String = "" }
      """;

  private static URLClassLoader loader;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    var messages = new ByteArrayOutputStream();
    ExitCode exit =
        new K2JVMCompiler()
            .exec(
                new PrintStream(messages, true, UTF_8),
                "-no-stdlib",
                "-no-reflect",
                "-java-parameters",
                "-jvm-target",
                "17",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                folder.toString(),
                Files.writeString(folder.resolve("App.kt"), SOURCE).toString());
    assertThat(exit).as(messages.toString(UTF_8)).isEqualTo(ExitCode.OK);
    loader =
        new URLClassLoader(
            new URL[] {folder.toUri().toURL()}, KotlinSlowTest.class.getClassLoader());
  }

  @AfterAll
  static void close() throws IOException {
    loader.close();
  }

  @Test
  void defaultsAndConstraintsWorkWithJacksonsModule() throws Exception {
    Endpoints endpoints =
        new Endpoints()
            .controller(loader.loadClass("Reviews"))
            .json(json -> json.addModule(new KotlinModule.Builder().build()));
    try (App app = App.start(App.Kind.JETTY, App.with(endpoints))) {
      assertThat(app.json("/review", "{'text':'a','marks':[null]}"))
          .hasToString("200 {'text':'a','stars':5,'marks':[null],'by':null}");
      assertThat(app.json("/review", "{'text':' ','stars':6}").problems())
          .containsExactly("less_than_equal body.stars", "not_blank body.text");
      assertThat(app.json("/review", "{}").problems()).containsExactly("missing body.text");
      assertThat(app.json("/shelf", "{'reviews':[{'text':''}]}").problems())
          .containsExactly("not_blank body.reviews.0.text");
      JsonNode document = OpenApiTest.parsed(app);
      JsonNode review =
          document.at(
              document
                  .at("/paths/~1review/post/requestBody/content/application~1json/schema/$ref")
                  .asString()
                  .substring(1));
      OpenApiTest.has(review, "/required", "['text']");
      OpenApiTest.has(review, "/properties/stars/maximum", "5");
    }
  }

  @Test
  void withoutItDefaultsAreRefusedAndTheRestWorks() throws Exception {
    assertThatThrownBy(App.with(new Endpoints().controller(loader.loadClass("Reviews")))::build)
        .hasMessageContainingAll("Review has default values", "jackson-module-kotlin");
    try (App app =
        App.start(
            App.Kind.JETTY, App.with(new Endpoints().controller(loader.loadClass("Plains"))))) {
      assertThat(app.json("/plain", "{'text':'a','count':1}"))
          .hasToString("200 {'text':'a','count':1}");
      assertThat(app.json("/plain", "{'text':'','count':1}").problems())
          .containsExactly("not_blank body.text");
      assertThat(app.json("/plain", "{'text':'a'}").problems())
          .containsExactly("missing body.count");
    }
  }

  private static App values() throws Exception {
    return App.start(
        App.Kind.JETTY,
        App.with(new Endpoints().controller(loader.loadClass("Values")))
            .addScoped(loader.loadClass("Paging"))
            .addScoped(loader.loadClass("Owner")));
  }

  @Test
  void nullableValuesAndDefaultsMayBeLeftOut() throws Exception {
    try (App app = values()) {
      assertThat(app.get("/search")).hasToString("200 Paging(page=1, q=null, tags=[all]) null 10");
      assertThat(app.get("/search?page=2&q=a&tags=b&sort=c"))
          .hasToString("200 Paging(page=2, q=a, tags=[b]) c 20");
      assertThat(app.get("/search?size=51&page=x").problems())
          .containsExactly("int_parsing query.page", "less_than_equal query.size");
      assertThat(OpenApiTest.parsed(app).at("/paths/~1search/get/parameters").valueStream())
          .hasSize(7)
          .noneMatch(parameter -> parameter.get("required").asBoolean());
    }
  }

  @Test
  void aValueClassChecksItsValue() throws Exception {
    try (App app = values()) {
      assertThat(app.get("/users/1?others=2")).hasToString("200 1 [2] null 9 null");
      assertThat(app.get("/users/1?owner=3", "Authorization", "Bearer ab", "X-Note", "n"))
          .hasToString("200 1 [] ab 3 n");
      assertThat(app.get("/users/0?others=-1&owner=0").problems())
          .containsExactly(
              "value_error query.owner", "value_error path.id", "value_error query.others.0");
      assertThat(app.get("/users/1", "Authorization", "Bearer a").status()).isEqualTo(401);
      JsonNode operation = OpenApiTest.parsed(app).at("/paths/~1users~1{id}/get");
      OpenApiTest.has(operation, "/operationId", "'Values_user'");
      OpenApiTest.has(operation, "/parameters/0/schema/type", "'integer'");
    }
  }

  @Test
  void unitIsNoContent() throws Exception {
    try (App app = values()) {
      assertThat(app.call("POST", "/done")).hasToString("204 ");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anOmittableTakesNullWhereItsTypeDoes(boolean withModule) throws Exception {
    Endpoints endpoints = new Endpoints().controller(loader.loadClass("Edits"));
    if (withModule) {
      endpoints.json(json -> json.addModule(new KotlinModule.Builder().build()));
    }
    try (App app = App.start(App.Kind.JETTY, App.with(endpoints))) {
      assertThat(app.get("/me"))
          .hasToString(withModule ? "200 {'isAdmin':true}" : "200 {'admin':true}");
      assertThat(app.json("/edit", "{}")).hasToString("200 {}");
      assertThat(app.json("/edit", "{'note':null,'marks':[null]}"))
          .hasToString("200 {'note':null,'marks':[null]}");
      assertThat(app.json("/edit", "{'title':null}").problems())
          .containsExactly("missing body.title");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPropertyIsReadUnderItsKotlinNameAndNoneIsLost(boolean withModule) throws Exception {
    Endpoints endpoints = new Endpoints().controller(loader.loadClass("Names"));
    if (withModule) {
      endpoints.json(json -> json.addModule(new KotlinModule.Builder().build()));
    }
    try (App app = App.start(App.Kind.JETTY, App.with(endpoints))) {
      assertThat(app.json("/flags", "{'isPrivate':true,'isOpen':'a'}")).hasToString("200 true a");
      assertThat(app.json("/mixed", "{'isPrivate':true,'isShared':true}"))
          .hasToString("200 true true");
      assertThat(app.json("/mixed", "{'private':true,'shared':true}")).hasToString("200 true true");
      assertThat(app.get("/flags").toString()).contains("'isOpen':null");
      assertThat(app.get("/owned")).hasToString("200 {'userId':1}");
    }
  }

  @Test
  void aSuspendHandlerIsToldWhatToReturn() throws Exception {
    assertThatThrownBy(App.with(new Endpoints().controller(loader.loadClass("Suspending")))::build)
        .hasMessageContainingAll("Suspending.later is a suspend function", "CompletionStage")
        .hasMessageNotContaining("Continuation");
  }
}
