package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  record Config(
      URI databaseUrl,
      int httpURLPort,
      String s3Secret,
      boolean debug,
      DayOfWeek day,
      Path folder,
      List<Long> limits,
      Set<String> hosts,
      BigDecimal price,
      double ratio,
      Optional<Short> absent,
      Optional<Byte> blank,
      @Setting(name = "app.timeout") Optional<Duration> timeout,
      @Setting(orElse = "") String empty,
      @Setting(orElse = "8") long workers) {}

  private final Map<String, String> source = new HashMap<>();

  SettingsTest() {
    source.putAll(Map.of("DATABASE_URL", " jdbc:h2:mem ", "HTTP_URL_PORT", "\t80\n"));
    source.putAll(Map.of("S3_SECRET", " kept ", "DEBUG", "TRUE", "DAY", "monday", "BLANK", " "));
    source.putAll(Map.of("FOLDER", "a/b ", "LIMITS", "1, 2 ,3,", "HOSTS", "", "PRICE", "0.10"));
    source.putAll(Map.of("RATIO", "1e-1", "app.timeout", "30s"));
  }

  private ContainerBuilder builder() {
    return Container.builder().addSettings(Config.class, source::get);
  }

  @Test
  void eachComponentIsReadAtBuildUnderItsName() {
    Container container = builder().build();
    source.put("WORKERS", "9");
    assertThat(container.get(Config.class))
        .isSameAs(container.get(Config.class))
        .isEqualTo(
            new Config(
                URI.create("jdbc:h2:mem"),
                80,
                " kept ",
                true,
                DayOfWeek.MONDAY,
                Path.of("a/b"),
                List.of(1L, 2L, 3L),
                Set.of(),
                new BigDecimal("0.10"),
                0.1,
                Optional.empty(),
                Optional.empty(),
                Optional.of(Duration.ofSeconds(30)),
                "",
                8));
    assertThat(container.toBuilder().build().get(Config.class).workers()).isEqualTo(9);
    assertThat(container.graph().toMermaid()).contains("Config (singleton)").doesNotContain("kept");
  }

  @ParameterizedTest
  @CsvSource({
    "5ns,PT0.000000005S",
    "5us,PT0.000005S",
    "500ms,PT0.5S",
    "5 M,PT5M",
    "2h,PT2H",
    "1d,PT24H",
    "pt1m30s,PT1M30S"
  })
  void aDurationIsShortOrIso(String text, Duration expected) {
    source.put("app.timeout", text);
    assertThat(builder().build().get(Config.class).timeout()).contains(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "DATABASE_URL,a hunter2",
    "HTTP_URL_PORT,99999999999",
    "DEBUG,hunter2",
    "DAY,hunter2",
    "LIMITS,'1,hunter2'",
    "RATIO,NaN",
    "RATIO,1e999",
    "RATIO,77d",
    "app.timeout,3000",
    "app.timeout,99999999999999999999d",
    "BLANK,300"
  })
  void everyProblemIsListedByNameAndNoValueIsShown(String name, String value) {
    source.remove("S3_SECRET");
    source.put(name, value);
    Throwable thrown = catchThrowable(builder().add(PluginFixture.B.class)::build);
    assertThat(thrown)
        .isInstanceOf(WiringException.class)
        .hasMessageContainingAll("3 problems", name + " has a bad value", "S3_SECRET is not set")
        .hasMessageNotContaining(value)
        .hasNoCause()
        .hasNoSuppressedExceptions();
  }

  record Checked(String path) {
    Checked {
      if (path.equals("hunter2")) {
        throw new IllegalArgumentException(path);
      }
    }
  }

  record Odd(Thread thread, @Setting(orElse = "many") int count, String failing) {}

  @Test
  void noExceptionThatSawAValueIsShown() {
    assertThatThrownBy(
            Container.builder()
                    .addSettings(Checked.class, name -> "hunter2")
                    .addSettings(
                        Odd.class,
                        name -> name.equals("FAILING") ? "" + Long.valueOf("hunter2") : null)
                ::build)
        .hasMessageContainingAll(
            "Checked, registered at",
            "IllegalArgumentException at SettingsTest.java",
            "THREAD has the type Thread",
            "COUNT has a bad default",
            "FAILING could not be looked up")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void theEnvironmentIsTheDefaultSource() {
    assertThat(Container.builder().addSettings(Checked.class).build().get(Checked.class).path())
        .isEqualTo(System.getenv("PATH"));
  }

  @Test
  void anOverrideReadsNoSetting() {
    Checked fake = new Checked("fake");
    ContainerBuilder unset = Container.builder().addSettings(Checked.class, name -> null);
    assertThat(unset.overrideInstance(Checked.class, fake).build().get(Checked.class))
        .isSameAs(fake);
  }

  record Flags(boolean yes, boolean off, java.util.UUID id, java.time.LocalDate day) {}

  @Test
  void aSettingTakesWhatAQueryTakes() {
    var id = new java.util.UUID(1, 2);
    var texts = Map.of("YES", "yes", "OFF", "0", "ID", id.toString(), "DAY", "2026-01-31");
    assertThat(Container.builder().addSettings(Flags.class, texts::get).build().get(Flags.class))
        .isEqualTo(new Flags(true, false, id, java.time.LocalDate.of(2026, 1, 31)));
  }
}
