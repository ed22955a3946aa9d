package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Inject;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Constraints, lists and nesting in records of settings. */
class SettingRulesTest {
  record Database(URI url, @Setting(orElse = "4") @Min(1) int poolSize) {}

  record Config(Database db, @Setting(name = "read.") Optional<Database> replica) {}

  record Secrets(
      @NotBlank String signingKey, @Size(min = 12) String password, List<@Email String> admins) {
    @AssertTrue
    boolean isDistinct() {
      return !signingKey.equals(password);
    }
  }

  record Hosts(List<String> hosts) {}

  record Loop(Optional<Loop> next) {}

  record Misfit(@NotBlank int port) {}

  private static <R extends Record> R read(Class<R> type, Map<String, String> source) {
    return Container.builder().addSettings(type, source::get).build().get(type);
  }

  @Test
  void aNestedRecordHasItsComponentsNameAsAPrefix() {
    Database main = new Database(URI.create("a:b"), 4);
    assertThat(read(Config.class, Map.of("DB_URL", "a:b")))
        .isEqualTo(new Config(main, Optional.empty()));
    assertThat(read(Config.class, Map.of("DB_URL", "a:b", "read.URL", "a:b")))
        .isEqualTo(new Config(main, Optional.of(main)));
  }

  @Test
  void aNestedRecordThatIsPartlySetIsAnError() {
    assertThatThrownBy(
            () ->
                read(
                    Config.class,
                    Map.of("DB_URL", "a:b", "DB_POOL_SIZE", "0", "read.POOL_SIZE", "2")))
        .hasMessageContainingAll(
            "DB_POOL_SIZE has a bad value", "It must satisfy @Min(1).", "read.URL is not set");
  }

  @Test
  void aRecordCannotContainItself() {
    assertThatThrownBy(() -> read(Loop.class, Map.of())).hasMessageContaining("contains itself");
  }

  @Test
  void eachBrokenConstraintIsNamedWithoutTheValue() {
    assertThatThrownBy(
            () ->
                read(
                    Secrets.class,
                    Map.of("SIGNING_KEY", "", "PASSWORD", "hunter2", "ADMINS", "hunter2")))
        .hasMessageContainingAll(
            "SIGNING_KEY", "@NotBlank", "PASSWORD", "@Size(min = 12)", "ADMINS", "@Email")
        .hasMessageNotContaining("hunter2");
    assertThatThrownBy(
            () ->
                read(
                    Secrets.class,
                    Map.of(
                        "SIGNING_KEY",
                        "long enough key",
                        "PASSWORD",
                        "long enough key",
                        "ADMINS",
                        "")))
        .hasMessageContaining("@AssertTrue on distinct");
  }

  @Test
  void aConstraintThatCannotBeCheckedIsRefused() {
    assertThatThrownBy(() -> read(Misfit.class, Map.of("PORT", "1")))
        .hasMessageContainingAll("cannot be checked", "UnexpectedTypeException");
  }

  @Test
  void constraintsWithoutAValidatorAreRefused() throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    URL[] path =
        Stream.of(Container.class, Inject.class, Min.class, getClass())
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (var loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      thread.setContextClassLoader(loader);
      var build =
          (Runnable) loader.loadClass(Unchecked.class.getName()).getConstructor().newInstance();
      assertThatThrownBy(build::run).hasMessageContaining("there is no validator");
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  public static class Unchecked implements Runnable {
    @Override
    public void run() {
      Container.builder()
          .addSettings(Database.class, Map.of("URL", "a:b", "POOL_SIZE", "0")::get)
          .build()
          .close();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[\"a\",\"b\"]",
        " [ 'a' ] ",
        "[a, b]",
        "[]",
        "[a]",
        "[https://a.example]",
        "\"a,b\"",
        "'a,b'",
        "\"a\"",
        "\"a\", \"b\"",
        "x, \"Lovelace, Ada\" <ada@x>"
      })
  void aListInBracketsOrQuotesIsRefused(String text) {
    assertThatThrownBy(() -> read(Hosts.class, Map.of("HOSTS", text)))
        .hasMessageContainingAll("HOSTS", "without brackets");
  }

  @Test
  void aListOfCharacterClassesIsNoListInBrackets() {
    assertThat(read(Hosts.class, Map.of("HOSTS", "[\"'],[<>]")).hosts())
        .containsExactly("[\"']", "[<>]");
  }

  @Test
  void bracketsAndQuotesThatBelongToAnItemStay() {
    assertThat(read(Hosts.class, Map.of("HOSTS", "[::1],[::2]")).hosts())
        .containsExactly("[::1]", "[::2]");
    assertThat(read(Hosts.class, Map.of("HOSTS", "[::1]")).hosts()).containsExactly("[::1]");
    assertThat(read(Hosts.class, Map.of("HOSTS", "'s-Hertogenbosch,Ede")).hosts())
        .containsExactly("'s-Hertogenbosch", "Ede");
    assertThat(read(Hosts.class, Map.of("HOSTS", "[a-z],")).hosts()).containsExactly("[a-z]");
    assertThat(read(Hosts.class, Map.of("HOSTS", "'self', \"Ada\" <a@x>, o'neil")).hosts())
        .containsExactly("'self'", "\"Ada\" <a@x>", "o'neil");
  }

  record Workers(int count) {
    Workers(@Min(1) int count) {
      this.count = count;
    }
  }

  @Test
  void aConstraintOnlyOnTheConstructorsParameterIsRefused() {
    assertThatThrownBy(() -> read(Workers.class, Map.of("COUNT", "0")))
        .hasMessageContainingAll("Min in Workers", "would not be checked");
  }
}
