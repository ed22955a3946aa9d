package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.ApiKey;
import dev.tenon.endpoints.Basic;
import dev.tenon.endpoints.Bearer;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.CheckedBy;
import dev.tenon.endpoints.Credentials;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.GrantedScopes;
import dev.tenon.endpoints.Guard;
import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.PasswordForm;
import dev.tenon.endpoints.Path;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Query;
import dev.tenon.endpoints.Requires;
import dev.tenon.endpoints.Scopes;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Guards, security, and the order in which refusals win. */
class GuardsTest extends OnEachServer {
  private final Trace trace = new Trace();

  static class Trace {
    final List<String> steps = new CopyOnWriteArrayList<>();
  }

  record Everywhere(Trace trace) {
    Everywhere {
      trace.steps.add("app");
    }
  }

  record OnController(Trace trace) {
    OnController {
      trace.steps.add("controller");
    }
  }

  record OnMethod(Trace trace) {
    OnMethod {
      trace.steps.add("method");
    }
  }

  record Note(String text) {}

  record User(@Bearer(tokenUrl = "/token") String name) implements GrantedScopes {
    User {
      if (name.equals("forged")) {
        throw new HttpException(401, "Bad token", Map.of("WWW-Authenticate", "Bearer"));
      }
    }

    @Override
    public boolean contains(String scope) {
      return name.contains(scope);
    }
  }

  @CheckedBy(RoleCheck.class)
  @Repeatable(Roles.class)
  @Retention(RetentionPolicy.RUNTIME)
  @interface Role {
    String value();
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Roles {
    Role[] value();
  }

  record RoleCheck(User user) implements Guard<Role> {
    @Override
    public void check(Role role) {
      if (!user.contains(role.value())) {
        throw new HttpException(403, "Needs " + role.value());
      }
    }
  }

  @Requires({OnController.class, Everywhere.class})
  record Nested(Trace trace) {
    @Get("/order")
    @Requires(OnMethod.class)
    List<String> order(OnController again) {
      return trace.steps;
    }
  }

  @Role("staff")
  interface Staff {
    @Get("/inherited")
    String inherited();
  }

  record Desk() implements Staff {
    @Override
    @Role("senior")
    public String inherited() {
      return "in";
    }
  }

  abstract static class Crud<I> {
    @Get("/generic/{id}")
    String read(@Path I id) {
      return "base";
    }
  }

  static class Generic extends Crud<Long> {
    @Override
    @AdminOnly
    String read(Long id) {
      return "in";
    }
  }

  @Role("admin")
  @Retention(RetentionPolicy.RUNTIME)
  @interface AdminOnly {}

  static class Bouncer {
    Bouncer(HttpServletResponse response) throws IOException {
      response.sendError(403);
    }
  }

  @Test
  void aGuardThatSendsAnErrorStopsTheHandler() throws Exception {
    assertThat(app.get("/bounced").status()).isEqualTo(403);
    assertThat(trace.steps).doesNotContain("bounced");
  }

  record Secured() {
    @Get("/bounced")
    @Requires(Bouncer.class)
    void bounced(Trace trace) {
      trace.steps.add("bounced");
    }

    @Get("/me")
    String me(User user) {
      return user.name();
    }

    @Post("/note")
    String note(@Body Note note, @Query int n, User user) {
      return note.text();
    }

    @Post("/guarded")
    @Role("admin")
    @Role("night")
    String guarded(@Body Note note) {
      return note.text();
    }

    @Get("/scoped")
    @Scopes({"read", "write"})
    String scoped() {
      return "in";
    }

    @Get("/basic")
    String basic(@Basic Credentials sent) {
      return sent.username() + "/" + sent.password();
    }

    @Get("/keys")
    String keys(
        @ApiKey("X-Key") String a,
        @ApiKey(value = "key", in = ApiKey.In.QUERY) String b,
        @ApiKey(value = "sid", in = ApiKey.In.COOKIE) String c) {
      return a + b + c;
    }

    @Get("/maybe")
    List<Object> maybe(
        @Bearer Optional<String> token,
        @Basic Optional<Credentials> basic,
        @ApiKey("X-Key") Optional<String> key,
        @PasswordForm Optional<Credentials> form) {
      return List.of(token, basic, key, form);
    }

    @Post("/token")
    String token(@PasswordForm Credentials sent) {
      return sent + sent.password() + new TreeSet<>(sent.scopes());
    }
  }

  @Override
  ContainerBuilder application() {
    return application(trace);
  }

  static ContainerBuilder application(Trace trace) {
    return App.with(
            new Endpoints()
                .controller(Secured.class)
                .controller(Desk.class)
                .controller(Generic.class)
                .group(
                    "/v1",
                    v1 ->
                        v1.group(
                                "/in",
                                in ->
                                    in.controller(Nested.class)
                                        .requires(Trace.class, t -> t.steps.add("inner")))
                            .requires(Trace.class, t -> t.steps.add("outer")))
                .requires(Everywhere.class))
        .addInstance(Trace.class, trace)
        .addTransient(Everywhere.class)
        .addScoped(OnController.class)
        .addScoped(OnMethod.class)
        .addScoped(User.class)
        .addScoped(RoleCheck.class)
        .addScoped(Bouncer.class)
        .alias(GrantedScopes.class, User.class);
  }

  @Test
  void guardsRunOutermostFirstAndOnce() throws Exception {
    trace.steps.clear();
    assertThat(app.get("/v1/in/order"))
        .hasToString("200 ['app','outer','inner','controller','method']");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      /me        | bEaReR   ada        | 200 ada                              |
      /me        | Basic YTpi          | 401 {'detail':'Not authenticated'}   | Bearer
      /me        | Bearer              | 401 {'detail':'Not authenticated'}   | Bearer
      /me        | Bearer forged       | 401 {'detail':'Bad token'}           | Bearer
      /scoped    | Bearer read-write   | 200 in                               |
      /scoped    | Bearer read         | 403 {'detail':'Not enough permissions'} | Bearer error='insufficient_scope', scope='read write'
      /inherited | Bearer senior-staff | 200 in                               |
      /inherited | Bearer senior       | 403 {'detail':'Needs staff'}         |
      /inherited | Bearer staff        | 403 {'detail':'Needs senior'}        |
      /generic/1 | Bearer admin        | 200 in                               |
      /generic/1 | Bearer ada          | 403 {'detail':'Needs admin'}         |
      /basic     | basic Wm/DqzphOmI=  | 200 Zoë/a:b                          |
      /basic     | Basic %%%           | 401 {'detail':'The basic credentials are not valid Base64'} | Basic realm='api', charset='UTF-8'
      /keys      | Bearer ada          | 401 {'detail':'Not authenticated'}   | APIKey
      /maybe     | Other x             | 200 [null,null,null,null]            |
      /maybe     | Bearer ada          | 200 ['ada',null,null,null]           |
      """)
  void eachSchemeGivesItsCredentialsOrItsChallenge(
      String path, String authorization, String expected, String challenge) throws Exception {
    App.Reply reply = app.get(path, "authorization", authorization);
    assertThat(reply).hasToString(expected);
    assertThat(reply.header("WWW-Authenticate"))
        .isEqualTo(challenge == null ? null : challenge.replace('\'', '"'));
  }

  @Test
  void anApiKeyIsReadFromEachPart() throws Exception {
    assertThat(app.get("/keys?key=b", "x-key", "a", "Cookie", "sid=c")).hasToString("200 abc");
  }

  @Test
  void thePasswordFormGivesCredentialsOrIts422() throws Exception {
    assertThat(app.form("/token", "grant_type=password&username=ada&password=p+w&scope=b+a"))
        .hasToString("200 Credentials[username=ada]p w[a, b]");
    assertThat(app.form("/token", "grant_type=implicit&username=ada").problems())
        .containsExactly("missing body.password", "literal_error body.grant_type");
  }

  @Test
  void aRefusalWinsOverInvalidValues() throws Exception {
    for (String path : List.of("/note", "/guarded")) {
      assertThat(app.json(path, "{").status()).isEqualTo(401);
      assertThat(app.json(path, "{", "Authorization", "Bearer forged").status()).isEqualTo(401);
      assertThat(
              app.json(path, "{", "Authorization", "Bearer forged", "Content-Type", "text/xml")
                  .status())
          .isEqualTo(401);
    }
    assertThat(app.json("/guarded", "{", "Authorization", "Bearer admin"))
        .hasToString("403 {'detail':'Needs night'}");
    assertThat(app.json("/note", "{}", "Authorization", "Bearer ada").problems())
        .containsExactly("missing body.text", "missing query.n");
  }

  @Test
  void anOverriddenDependencyTakesItsRequestValuesWithIt() throws Exception {
    try (App test =
        App.start(kind, application().overrideInstance(User.class, new User("admin-night")))) {
      assertThat(test.json("/guarded", "{'text':'in'}")).hasToString("200 in");
      assertThat(test.get("/openapi.json").body()).doesNotContain("oauth2");
    }
  }
}
