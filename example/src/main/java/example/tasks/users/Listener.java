package example.tasks.users;

import dev.tenon.Scope;
import dev.tenon.endpoints.Bearer;

/**
 * The caller of a route that stays open. Taking {@link User} would keep a database connection for
 * as long as the stream lasts, so the token is checked in a child scope, which gives it back.
 */
public final class Listener {
  private final User user;

  Listener(@Bearer(tokenUrl = "/token") String token, Scope scope) {
    user = scope.inChild(check -> check.get(UserService.class).bearerOf(token));
  }

  public User user() {
    return user;
  }
}
