package example.tasks.users;

/** An account, without its password. As a service, it is the caller. */
public record User(long id, String username, boolean admin) {}
