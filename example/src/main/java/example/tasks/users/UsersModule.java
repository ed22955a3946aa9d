package example.tasks.users;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Provides;
import dev.tenon.Scoped;
import dev.tenon.endpoints.Bearer;

/** Registers accounts, and the caller as {@link User}. */
public final class UsersModule implements ContainerModule {
  @Override
  public void configure(ContainerBuilder builder) {
    builder
        .addSingleton(Passwords.class)
        .addSingleton(Tokens.class)
        .eager(Tokens.class)
        .addSingleton(FirstAdmin.class)
        .eager(FirstAdmin.class)
        .addScoped(UserRepository.class)
        .addScoped(UserService.class)
        .addScoped(Admin.class);
  }

  @Provides
  @Scoped
  User caller(@Bearer(tokenUrl = "/token") String token, UserService users) {
    return users.bearerOf(token);
  }
}
