package example.tasks.users;

import at.favre.lib.crypto.bcrypt.BCrypt;
import at.favre.lib.crypto.bcrypt.LongPasswordStrategies;
import at.favre.lib.crypto.bcrypt.LongPasswordStrategy;
import java.util.Optional;
import java.util.UUID;

/** Salted, slow password hashes. */
final class Passwords {
  private static final int COST = 11;
  private static final BCrypt.Version VERSION = BCrypt.Version.VERSION_2B;

  // bcrypt reads only 72 bytes, so a longer password is hashed down first.
  private static final LongPasswordStrategy LONG = LongPasswordStrategies.hashSha512(VERSION);

  private final String decoy = hash(UUID.randomUUID().toString());

  String hash(String password) {
    return BCrypt.with(VERSION, LONG).hashToString(COST, password.toCharArray());
  }

  /** Takes as long without a hash as with one, so that timing does not show which names exist. */
  boolean matches(String password, Optional<String> hash) {
    return BCrypt.verifyer(VERSION, LONG)
            .verify(password.toCharArray(), hash.orElse(decoy))
            .verified
        && hash.isPresent();
  }
}
