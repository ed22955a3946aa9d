package example.tasks.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.SecureRandom;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The application's settings, read through a function such as {@code System::getenv}. */
public final class Settings {
  private static final int MIN_SECRET_BYTES = 32;

  private final Function<String, @Nullable String> source;

  public Settings(Function<String, @Nullable String> source) {
    this.source = source;
  }

  /** A setting that is set and not blank. */
  public Optional<String> find(String name) {
    return Optional.ofNullable(source.apply(name)).filter(value -> !value.isBlank());
  }

  public int port() {
    String port = find("PORT").orElse("8080").strip();
    if (!port.matches("\\d{1,5}") || Integer.parseInt(port) > 65_535) {
      throw new IllegalArgumentException("PORT must be a number from 0 to 65535.");
    }
    return Integer.parseInt(port);
  }

  /** By default an in-memory database of this application's own. */
  public String databaseUrl() {
    return find("DATABASE_URL")
        .orElse("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_ON_EXIT=FALSE");
  }

  /** By default a new random one on each call. */
  public byte[] jwtSecret() {
    byte[] secret =
        find("JWT_SECRET").map(text -> text.getBytes(UTF_8)).orElseGet(Settings::randomSecret);
    if (secret.length < MIN_SECRET_BYTES) {
      throw new IllegalArgumentException(
          "JWT_SECRET must be at least " + MIN_SECRET_BYTES + " bytes long.");
    }
    return secret;
  }

  private static byte[] randomSecret() {
    System.getLogger(Settings.class.getName())
        .log(
            System.Logger.Level.WARNING,
            "JWT_SECRET is not set, so tokens are valid only until this process ends.");
    byte[] secret = new byte[MIN_SECRET_BYTES];
    new SecureRandom().nextBytes(secret);
    return secret;
  }
}
