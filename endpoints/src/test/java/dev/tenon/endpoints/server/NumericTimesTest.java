package dev.tenon.endpoints.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Post;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Date;
import java.util.GregorianCalendar;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A number is read as a time only where its unit is declared. */
class NumericTimesTest extends OnEachServer {
  static final class Times {
    @JsonFormat(pattern = "yyyy-MM-dd'T'HH:mm:ssX", timezone = "UTC")
    public Instant instant;

    @JsonFormat(pattern = "yyyy-MM-dd'T'HH:mm:ssXXX")
    public OffsetDateTime offset;

    @JsonFormat(pattern = "yyyyMMdd")
    public Date date;

    @JsonFormat(pattern = "yyyyMMdd")
    public LocalDate day;

    public Timestamp timestamp;
    public java.sql.Date sqlDate;
    public GregorianCalendar calendar;
  }

  record Units(
      @JsonFormat(shape = JsonFormat.Shape.NUMBER) Instant seconds,
      @JsonFormat(shape = JsonFormat.Shape.NUMBER_INT) Instant millis,
      @JsonFormat(shape = JsonFormat.Shape.NUMBER) Date date,
      @JsonFormat(shape = JsonFormat.Shape.NUMBER) Duration longer,
      @JsonFormat(shape = JsonFormat.Shape.NUMBER_INT) Duration shorter,
      @JsonFormat(pattern = "MINUTES") Duration minutes) {}

  record Routes() {
    @Post("/times")
    void times(@Body Times times) {}

    @Post("/units")
    Object[] units(@Body Units units) {
      return new Object[] {
        units.seconds, units.millis, units.date, units.longer, units.shorter, units.minutes
      };
    }
  }

  @Override
  ContainerBuilder application() {
    return App.with(new Endpoints().controller(Routes.class));
  }

  @ParameterizedTest
  @ValueSource(strings = {"instant", "offset", "date", "day", "timestamp", "sqlDate", "calendar"})
  void aNumberWithoutAUnitIsRefused(String name) throws Exception {
    assertThat(app.json("/times", "{'" + name + "':1700000000}").problems())
        .singleElement()
        .asString()
        .endsWith("body." + name);
  }

  @Test
  void textIsReadByItsPattern() throws Exception {
    assertThat(
            app.json(
                "/times",
                "{'date':'20250601','instant':'2025-06-01T00:00:00Z','timestamp':'2025-06-01T00:00:00Z'}"))
        .hasToString("204 ");
  }

  @Test
  void theShapeGivesTheUnit() throws Exception {
    assertThat(
            app.json(
                "/units", "{'seconds':2,'millis':2,'date':2,'longer':2,'shorter':2,'minutes':2}"))
        .hasToString(
            "200 ['#02Z','#00.002Z','#00.002Z','PT2S','PT0.002S','PT2M']"
                .replace("#", "1970-01-01T00:00:"));
  }
}
