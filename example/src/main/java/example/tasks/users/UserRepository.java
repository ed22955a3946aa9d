package example.tasks.users;

import example.tasks.common.Sql;
import java.util.Optional;

/** The {@code users} table. */
record UserRepository(Sql sql) {
  record Account(User user, String passwordHash) {}

  User add(String username, String passwordHash, boolean admin) {
    return new User(
        sql.insert(
            "insert into users (username, password_hash, admin) values (?, ?, ?)",
            username,
            passwordHash,
            admin),
        username,
        admin);
  }

  Optional<Account> find(String username) {
    return sql
        .query(
            "select * from users where username = ?",
            row ->
                new Account(
                    new User(row.getLong("id"), row.getString("username"), row.getBoolean("admin")),
                    row.getString("password_hash")),
            username)
        .stream()
        .findFirst();
  }
}
