package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import java.security.Principal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What strict mode shows of a value that is declared as an interface, or not declared at all. */
class StrictInterfacesTest {
  private static App app;

  interface Named {
    String name();
  }

  record Account(String name, String hash) implements Principal, Named {
    @Override
    public String getName() {
      return name;
    }
  }

  record Public(String name) {}

  record Values(CharSequence text, Temporal date, TemporalAmount time, Principal who) {}

  record Routes() {
    private static final Account ADA = new Account("ada", "secret");

    @Get("/principal")
    Principal principal() {
      return ADA;
    }

    @Get("/values")
    Values values() {
      return new Values("a", LocalDate.of(2026, 1, 2), Duration.ofSeconds(1), ADA);
    }

    @Get("/named")
    List<Named> named() {
      return List.of(ADA);
    }

    @Get("/events")
    Stream<Event> events() {
      return Stream.of(new Event(new Public("ada")), new Event(List.of(ADA)), new Event(ADA));
    }
  }

  @BeforeAll
  static void start() throws Exception {
    app = App.start(App.Kind.JETTY, App.with(new Endpoints().strict().controller(Routes.class)));
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Test
  void anInterfaceOfTheJdkShowsItsOwnProperties() throws Exception {
    assertThat(app.get("/principal")).hasToString("200 {'name':'ada'}");
    assertThat(
            App.JSON
                .readTree(app.get("/openapi.json").body())
                .at("/components/schemas/Principal/properties")
                .propertyNames())
        .containsExactly("name");
  }

  @Test
  void textAndDatesStayText() throws Exception {
    assertThat(app.get("/values"))
        .hasToString("200 {'text':'a','date':'2026-01-02','time':'PT1S','who':{'name':'ada'}}");
  }

  @ParameterizedTest
  @CsvSource({"/named,also sends hash", "/events,sends every property of"})
  void aWholeObjectIsSentWithOneWarning(String path, String warning) throws Exception {
    try (var warnings = new Warnings()) {
      app.get(path);

      assertThat(app.get(path).body()).contains("secret");
      assertThat(warnings.messages).singleElement().asString().contains(warning, "Account");
    }
  }
}
