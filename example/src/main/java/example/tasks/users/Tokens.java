package example.tasks.users;

import com.auth0.jwt.JWT;
import com.auth0.jwt.algorithms.Algorithm;
import example.tasks.common.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Issues and verifies access tokens. */
final class Tokens {
  private static final Duration LIFETIME = Duration.ofHours(1);

  private final Algorithm algorithm;

  Tokens(Settings settings) {
    algorithm = Algorithm.HMAC256(settings.jwtSecret());
  }

  String issue(User user) {
    return JWT.create()
        .withSubject(user.username())
        .withExpiresAt(Instant.now().plus(LIFETIME))
        .sign(algorithm);
  }

  /** The username in a token that is genuine and current. */
  Optional<String> verify(String token) {
    try {
      return Optional.ofNullable(
          JWT.require(algorithm).withClaimPresence("exp").build().verify(token).getSubject());
    } catch (RuntimeException invalid) {
      // Not only JWTVerificationException: some malformed tokens trip the parser itself.
      return Optional.empty();
    }
  }
}
