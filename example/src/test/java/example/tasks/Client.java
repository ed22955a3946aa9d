package example.tasks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls the API, with a bearer token if it has one. */
record Client(String address, String token) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final JsonMapper JSON = new JsonMapper();

  /**
   * Checks the status and returns the body. A body in braces or brackets is JSON, with single
   * quotes; any other is a form.
   */
  String text(int status, String method, String path, String body) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create(address + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
            .header(
                "Content-Type",
                body.matches("[\\[{].*")
                    ? "application/json"
                    : "application/x-www-form-urlencoded");
    var response =
        HTTP.sendAsync(
                (token == null ? request : request.header("Authorization", "Bearer " + token))
                    .build(),
                HttpResponse.BodyHandlers.ofString(UTF_8))
            .get(30, SECONDS);
    assertThat(response.statusCode())
        .as("%s %s: %s", method, path, response.body())
        .isEqualTo(status);
    return response.body();
  }

  JsonNode json(int status, String method, String path, String body) throws Exception {
    return JSON.readTree(text(status, method, path, body));
  }

  JsonNode get(String path) throws Exception {
    return json(200, "GET", path, "");
  }

  Client signIn(String username, String password) throws Exception {
    JsonNode answer = json(200, "POST", "/token", "username=" + username + "&password=" + password);
    assertThat(answer.get("token_type").asString()).isEqualTo("bearer");
    return new Client(address, answer.get("access_token").asString());
  }

  Client signUp(String username) throws Exception {
    assertThat(
            text(201, "POST", "/users", "{'username':'" + username + "','password':'long-enough'}"))
        .doesNotContain("password", "$2");
    return signIn(username, "long-enough");
  }
}
