package dev.tenon.testing;

import dev.tenon.*;
import dev.tenon.endpoints.*;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.servlet.BackgroundTasks;
import jakarta.inject.Named;
import jakarta.validation.constraints.NotBlank;
import java.sql.*;
import java.util.List;
import java.util.Optional;

/** A small application on a real database. */
record Notes(Connection connection, Mailer mailer) {
  interface Mailer {
    String send(String text);
  }

  record Note(@NotBlank String text) {}

  record Database(String name) {
    Connection connect() throws SQLException {
      return DriverManager.getConnection(
          "jdbc:h2:mem:"
              + name
              + ";DB_CLOSE_DELAY=-1;INIT=create table if not exists notes (text varchar)");
    }

    @Provides
    @Scoped
    Connection connection(Teardown teardown) throws SQLException {
      Connection connection = connect();
      connection.setAutoCommit(false);
      teardown.onComplete(
          failure -> {
            if (failure == null) {
              connection.commit();
            } else {
              connection.rollback();
            }
          });
      return connection;
    }

    String texts() throws SQLException {
      try (Connection connection = connect()) {
        return new Notes(connection, null).texts();
      }
    }
  }

  record Routes(Notes notes) {
    @Post("/notes")
    @Status(201)
    Note add(@Body Note note, BackgroundTasks tasks) throws SQLException {
      return new Note(notes.add(note.text()));
    }

    @Put("/echo")
    @Patch("/echo")
    List<String> echo(
        @Body String body, @Header String contentType, @Bearer Optional<String> token) {
      return List.of(body, contentType, token.orElse("none"));
    }

    @Post("/form")
    String form(@Form String text, Response response) {
      response.setHeader("Content-Type", "text/plain; charset=ISO-8859-1");
      return text;
    }

    @Delete("/notes")
    void nothing() {}
  }

  static ContainerBuilder services(String database) {
    return Container.builder()
        .install(new Database(database))
        .addInstance(Mailer.class, text -> "mailed " + text)
        .addInstance(String.class, "plain")
        .addInstance(Key.named(String.class, "sender"), "ada")
        .addInstance(new Key<List<Integer>>() {}, List.of(1))
        .addSingleton(StringBuilder.class, Factory.of(StringBuilder::new))
        .addScoped(Notes.class)
        .addScoped(Signature.class)
        .install(new Endpoints().strict().controller(Routes.class));
  }

  record Signature(@Named("sender") String sender, List<Integer> numbers) {}

  String add(String text) throws SQLException {
    try (PreparedStatement insert = connection.prepareStatement("insert into notes values (?)")) {
      insert.setString(1, text);
      insert.executeUpdate();
    }
    return mailer.send(text);
  }

  String texts() throws SQLException {
    try (Statement query = connection.createStatement();
        ResultSet rows =
            query.executeQuery(
                "select listagg(text, ',') within group (order by text) from notes")) {
      rows.next();
      return rows.getString(1);
    }
  }
}
