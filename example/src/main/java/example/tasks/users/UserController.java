package example.tasks.users;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.endpoints.Body;
import dev.tenon.endpoints.Credentials;
import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.PasswordForm;
import dev.tenon.endpoints.Post;
import dev.tenon.endpoints.Response;
import dev.tenon.endpoints.Status;
import example.tasks.common.Storable;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;

/** The routes of accounts. */
public final class UserController {
  record NewUser(
      @Size(min = 1, max = 50)
          @Pattern(
              regexp = UserService.USERNAME_CHARACTERS,
              message = "may hold ASCII letters, digits and _ . @ + -")
          String username,
      @Size(min = 8, max = 200) @Storable String password) {}

  record Token(
      @JsonProperty("access_token") String accessToken,
      @JsonProperty("token_type") String tokenType) {}

  private final UserService users;

  UserController(UserService users) {
    this.users = users;
  }

  @Post("/users")
  @Status(201)
  User signUp(@Body NewUser user) {
    return users.signUp(user.username(), user.password());
  }

  @Post("/token")
  Token signIn(@PasswordForm Credentials credentials, Response response) {
    response.header("Cache-Control", "no-store");
    return new Token(users.signIn(credentials), "bearer");
  }

  @Get("/users/me")
  User me(User caller) {
    return caller;
  }
}
