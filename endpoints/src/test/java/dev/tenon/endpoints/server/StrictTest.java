package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Credentials;
import dev.tenon.endpoints.Form;
import dev.tenon.endpoints.PasswordForm;
import dev.tenon.endpoints.Post;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a request must hold with and without {@code strict()}. */
class StrictTest {
  record Won(int points) {}

  record Routes() {
    @Post("/json")
    int json(@Body Optional<Won> won) {
      return won.map(Won::points).orElse(0);
    }

    @Post("/form")
    String form(@Form String name, @Form Optional<String> note) {
      return name + note;
    }

    @Post("/token")
    String token(@PasswordForm Credentials sent) {
      return sent.username();
    }
  }

  @ParameterizedTest
  @EnumSource(App.Kind.class)
  void jsonNeedsItsContentTypeByDefault(App.Kind kind) throws Exception {
    try (App app = App.start(kind, App.with(new Endpoints().controller(Routes.class)))) {
      assertThat(app.send("POST", "/json", BodyPublishers.ofString("{\"points\":1}")).status())
          .isEqualTo(415);
      assertThat(app.json("/json", "{'points':1}", "Content-Type", "application/json"))
          .hasToString("200 1");
      assertThat(app.call("POST", "/json")).hasToString("200 0");
    }
  }

  @ParameterizedTest
  @EnumSource(App.Kind.class)
  void anEmptyFormFieldIsMissingOnlyInStrictMode(App.Kind kind) throws Exception {
    try (App strict =
            App.start(
                kind,
                App.with(new Endpoints().strict().maxBodyBytes(99).controller(Routes.class)));
        App lax = App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Routes.class)))) {
      assertThat(strict.form("/form", "name=&note=").problems())
          .containsExactly("missing body.name");
      assertThat(strict.form("/form", "name=a&note=")).hasToString("200 aOptional[]");
      assertThat(strict.form("/token", "username=a&password=").problems())
          .containsExactly("missing body.password");
      assertThat(lax.form("/form", "name=")).hasToString("200 Optional.empty");
    }
  }
}
