package dev.tenon.endpoints.server;

import static dev.tenon.endpoints.server.OpenApiTest.has;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.GrantedScopes;
import dev.tenon.endpoints.OAuth2;
import dev.tenon.endpoints.OpenIdConnect;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Scopes;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What a team adds to the document. */
class SwaggerAnnotationsTest {
  @Schema(name = "Memo", description = "A note")
  record Note(
      @Schema(description = "What it says", example = "12") String text,
      @Schema(example = "3") int stars) {}

  record Clash(String with) {}

  @Tag(name = "notes", description = "All about notes")
  record Notes() {
    @Post("/notes")
    @Operation(
        summary = "Add one",
        description = "At length",
        operationId = "addNote",
        tags = "writing")
    @ApiResponse(responseCode = "200", description = "The note")
    @ApiResponse(responseCode = "404", description = "No shelf")
    @ApiResponse(
        responseCode = "409",
        content = @Content(array = @ArraySchema(schema = @Schema(implementation = Clash.class))))
    Note add(
        @Body
            @RequestBody(
                description = "New",
                content =
                    @Content(
                        examples =
                            @ExampleObject(name = "short", value = "{\"text\":\"a\",\"stars\":1}")))
            Note note,
        @Query @Parameter(description = "Where", example = "7") int shelf,
        @Query @Parameter(hidden = true) Optional<String> debug) {
      return note;
    }

    @Get("/old")
    @Deprecated
    void old() {}

    @Get("/hidden")
    @Hidden
    Clash hidden() {
      return new Clash("x");
    }

    @Get("/code")
    @Scopes("read")
    void code(
        @OAuth2(authorizationUrl = "https://id.example/auth", tokenUrl = "/token") String token) {}

    @Get("/oidc")
    @Scopes("email")
    void oidc(@OpenIdConnect("https://id.example/.well-known/openid-configuration") String token) {}
  }

  @Test
  void annotationsAndTheHookShapeTheDocument() throws Exception {
    AtomicInteger edits = new AtomicInteger();
    Endpoints endpoints =
        new Endpoints()
            .controller(Notes.class)
            .editOpenApi(
                document -> {
                  edits.incrementAndGet();
                  document.putArray("servers").addObject().put("url", "https://api.example");
                });
    try (App app =
        App.start(
            App.Kind.JETTY, App.with(endpoints).addInstance(GrantedScopes.class, scope -> true))) {
      assertThat(app.get("/hidden").status()).isEqualTo(200);
      assertThat(app.get("/code").status()).isEqualTo(401);
      assertThat(app.get("/oidc").status()).isEqualTo(401);
      assertThat(edits).hasValue(0);
      JsonNode document = OpenApiTest.parsed(app);
      assertThat(OpenApiTest.parsed(app)).isEqualTo(document);
      assertThat(edits).hasValue(1);
      has(document, "/servers", "[{'url':'https://api.example'}]");
      has(document, "/tags", "[{'name':'notes','description':'All about notes'}]");
      assertThat(document.get("paths").has("/hidden")).isFalse();
      has(document, "/paths/~1old/get/deprecated", "true");
      JsonNode add = document.at("/paths/~1notes/post");
      has(add, "/summary", "'Add one'");
      has(add, "/description", "'At length'");
      has(add, "/operationId", "'addNote'");
      has(add, "/tags", "['writing','notes']");
      has(
          add,
          "/parameters",
          "[{'name':'shelf','in':'query','required':true,'description':'Where','example':7,'schema':{'type':'integer','format':'int32'}}]");
      has(add, "/requestBody/description", "'New'");
      has(
          add,
          "/requestBody/content/application~1json/examples/short/value",
          "{'text':'a','stars':1}");
      has(
          add,
          "/responses/200",
          "{'description':'The note','content':{'application/json':{'schema':{'$ref':'#/components/schemas/Memo'}}}}");
      has(
          add,
          "/responses/404",
          "{'description':'No shelf','content':{'application/json':{'schema':{'$ref':'#/components/schemas/Failure'}}}}");
      has(
          add,
          "/responses/409/content/application~1json/schema",
          "{'type':'array','items':{'$ref':'#/components/schemas/Clash'}}");
      has(document, "/components/schemas/Memo/description", "'A note'");
      has(
          document,
          "/components/schemas/Memo/properties",
          "{'text':{'type':'string','description':'What it says','examples':['12']},'stars':{'type':'integer','format':'int32','examples':[3]}}");
      has(
          document,
          "/components/securitySchemes",
          """
          {'oauth2':{'type':'oauth2','flows':{'authorizationCode':{'authorizationUrl':'https://id.example/auth','tokenUrl':'/shop/api/token','scopes':{'read':''}}}},
           'openIdConnect':{'type':'openIdConnect','openIdConnectUrl':'https://id.example/.well-known/openid-configuration'}}""");
      has(document, "/paths/~1oidc/get/security", "[{'openIdConnect':['email']}]");
    }
  }

  record Price(
      @Schema(minimum = "1") int cents, @Schema(implementation = Long.class) Object code) {}

  record Wordy() {
    @Get
    @SecurityRequirement(name = "key")
    Price price(@Query @Parameter(required = true, description = "Which") Optional<String> id) {
      return new Price(1, 2L);
    }
  }

  @Test
  void whatTheDocumentLeavesOutIsNamed() throws Exception {
    try (App app = App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Wordy.class)));
        Warnings warnings = new Warnings()) {
      has(
          OpenApiTest.parsed(app),
          "/components/schemas/Price/properties",
          "{'cents':{'type':'integer','format':'int32'},'code':{'type':'integer','format':'int64'}}");
      assertThat(warnings.messages)
          .singleElement()
          .asString()
          .contains(
              "@Schema(minimum) on Price.cents",
              "@SecurityRequirement on GET",
              "@Parameter(required)",
              "editOpenApi")
          .doesNotContain("description", "implementation");
    }
  }

  record Faulty() {
    @Get("/a")
    @Operation(operationId = "same")
    void a() {}

    @Get("/b")
    @Operation(operationId = "same")
    void b() {}
  }

  @Test
  void whatWouldMakeTheDocumentInvalidIsRefused() {
    assertThatThrownBy(App.with(new Endpoints().controller(Faulty.class))::build)
        .hasMessageContaining("the same operationId");
  }
}
