package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Post;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms in which JSON values are accepted, and what a client is told of the others. */
class BodyFormsTest {
  @SuppressWarnings("ArrayRecordComponent")
  record Values(
      OptionalInt maybe,
      @Nullable LocalDateTime local,
      @Nullable Instant instant,
      @Nullable OffsetDateTime offset,
      @Nullable LocalTime time,
      @Nullable YearMonth month,
      @Nullable Duration duration,
      @Nullable ZoneId zone,
      @Nullable Character letter,
      @Nullable Short small,
      @Default("0") int count,
      @Nullable Long big,
      @Nullable BigInteger huge,
      int @Nullable [] many) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  sealed interface Pet {}

  @JsonTypeName("cat")
  record Cat(String name) implements Pet {}

  record Box(Object any, List<Object> all, @JsonTypeInfo(use = JsonTypeInfo.Id.NONE) Object bare) {}

  static class Routes {
    private final List<Pet> pets = List.of(new Cat("a"));

    @Post("/values")
    Values values(@Body Values values) {
      return values;
    }

    @Get("/object")
    Object object() {
      return pets;
    }

    @Get("/map")
    Map<String, Object> map() {
      return new TreeMap<>(
          Map.of(
              "list", pets, "one", pets.get(0), "rest", new Object[] {Optional.of(pets.get(0))}));
    }

    @Get("/box")
    Box box() {
      return new Box(pets.get(0), List.of(pets), pets.get(0));
    }
  }

  private static App app;

  @BeforeAll
  static void start() throws Exception {
    app = App.start(App.Kind.JETTY, App.with(new Endpoints().controller(Routes.class)));
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          local   | '2026-01-31 09:30'           | '2026-01-31T09:30:00'
          instant | '2026-01-31 09:30:00Z'       | '2026-01-31T09:30:00Z'
          offset  | '2026-01-31 09:30:00+01:00'  | '2026-01-31T09:30:00+01:00'
          count   | 2.0                          | 2
          count   | 1e3                          | 1000
          small   | -2.00                        | -2
          big     | 9007199254740993.0           | 9007199254740993
          huge    | 1e20                         | 100000000000000000000
          many    | [1,2.0]                      | [1,2]
          maybe   | 2.0                          | 2
          """)
  void anEqualSpellingIsAccepted(String name, String sent, String read) throws Exception {
    App.Reply reply = app.json("/values", "{'" + name + "':" + sent + "}");
    assertThat(reply.toString()).startsWith("200").contains("'" + name + "':" + read);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          local    | '31.1.2026'              | without an offset, such as 2026-01-31T09:30
          instant  | '2026-01-31 09:30'       | with an offset, such as 2026-01-31T09:30:00Z
          time     | '25:00'                  | such as 09:30
          month    | 'May'                    | such as 2026-01
          duration | 'long'                   | such as PT90S
          zone     | 'Mars/Base'              | such as Europe/Paris
          letter   | 'ab'                     | one character
          small    | 40000.0                  | from -32768 to 32767
          count    | 2.5                      | int32
          count    | 2.0000000000000000000001 | int32
          count    | 4294967298.0             | int32
          many     | [1.5]                    | int32
          maybe    | 2.5                      | int32
          """)
  void aRefusalNamesTheForm(String name, String sent, String form) throws Exception {
    App.Reply reply = app.json("/values", "{'" + name + "':" + sent + "}");
    assertThat(reply.toString()).startsWith("422").contains(name, form);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{'maybe':null}"})
  void anOptionalIntMayBeLeftOut(String body) throws Exception {
    assertThat(app.json("/values", body).toString()).startsWith("200").contains("'maybe':null");
  }

  @Test
  void aValueKeepsItsTagWhereNoTypeIsDeclared() throws Exception {
    Endpoints endpoints = new Endpoints().controller(Routes.class);
    try (App own = App.start(App.Kind.JETTY, App.with(endpoints))) {
      String cat = "{'kind':'cat','name':'a'}";
      assertThat(own.get("/object")).hasToString("200 [" + cat + "]");
      assertThat(own.get("/map"))
          .hasToString("200 {'list':[" + cat + "],'one':" + cat + ",'rest':[" + cat + "]}");
      assertThat(own.get("/box"))
          .hasToString("200 {'any':" + cat + ",'all':[[" + cat + "]],'bare':{'name':'a'}}");
    }
  }
}
