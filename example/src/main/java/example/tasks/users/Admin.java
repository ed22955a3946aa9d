package example.tasks.users;

import dev.tenon.endpoints.HttpException;

/** A guard: it can be made only for an administrator. */
public record Admin(User user) {
  public Admin {
    if (!user.admin()) {
      throw new HttpException(403, "Administrators only");
    }
  }
}
