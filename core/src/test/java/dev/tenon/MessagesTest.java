package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Clock;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/**
 * Pins wiring messages to the files in {@code golden}. Run with {@code -Dgolden.update} to rewrite
 * them.
 */
class MessagesTest {
  interface Users {}

  record JdbcUsers(@Named("replica") DataSource source) implements Users {}

  record Signup(Users users) {}

  record ReportCache(Clock clock, Connection connection) {}

  record Orders(Billing billing) {}

  record Billing(Invoices invoices) {}

  static class Invoices {
    @Inject Orders orders;
  }

  static class TwoWays {
    TwoWays(String name) {}

    TwoWays(Clock clock) {}
  }

  @SuppressWarnings("ClassCanBeStatic")
  class Inner {}

  record Box<T>(T content) {}

  record Hoarder(Scope scope, @Fresh Clock clock, Signup signup) {}

  record Deaf() implements Users {}

  record Listing(List<? extends Number> numbers) {}

  private static void check(String name, ContainerBuilder builder) throws IOException {
    Throwable thrown = catchThrowable(builder::build);
    assertThat(thrown).isInstanceOf(WiringException.class);
    String message =
        thrown
                .getMessage()
                .replaceAll("MessagesTest.java:\\d+", "App.java:31")
                .replaceAll("MessagesTest\\$\\d+", "Module")
            + "\n";
    Path golden = Path.of("src/test/resources/golden", name + ".txt");
    if (System.getProperty("golden.update") != null) {
      Files.writeString(golden, message);
    }
    assertThat(message).isEqualTo(Files.readString(golden));
  }

  private static <T> Factory<T> never() {
    return Factory.of(
        () -> {
          throw new AssertionError();
        });
  }

  @Test
  void aCapturedAndAMissingDependencyAreListedTogether() throws IOException {
    check(
        "captured-and-missing",
        Container.builder()
            .addSingleton(ReportCache.class)
            .addInstance(Clock.class, Clock.systemUTC())
            .addScoped(Connection.class, never())
            .addTransient(Signup.class)
            .addScoped(Users.class, JdbcUsers.class)
            .addSingleton(Key.named(DataSource.class, "replicas"), never())
            .addSingleton(Key.named(DataSource.class, "primary"), never()));
  }

  @Test
  void aCycleShowsItsPath() throws IOException {
    check(
        "cycle",
        Container.builder().addScoped(Orders.class).add(Billing.class).add(Invoices.class));
  }

  @Test
  void aClassThatCannotBeConstructedSaysWhy() throws IOException {
    check(
        "classes",
        Container.builder()
            .add(TwoWays.class)
            .add(Users.class)
            .add(Inner.class)
            .add(Box.class)
            .addScoped(Key.of(Clock.class), Deaf.class));
  }

  @Test
  void lifetimeErrorsNameTheirFix() throws IOException {
    check(
        "lifetimes",
        Container.builder()
            .addSingleton(Hoarder.class)
            .addSingleton(Clock.class, never())
            .add(Signup.class)
            .addSingleton(Users.class, Deaf.class)
            .eager(Signup.class));
  }

  @Test
  void aMissingKeySuggestsSimilarOnes() throws IOException {
    check(
        "near-matches",
        Container.builder()
            .add(Signup.class)
            .add(Deaf.class)
            .addTransient(String.class, Factory.of(Users.class, Object::toString))
            .add(Listing.class)
            .addInstance(new Key<List<Number>>() {}, List.of()));
  }

  @Test
  void errorsOfModulesAndOverridesNameTheirLine() throws IOException {
    check(
        "composition",
        Container.builder()
            .install(Deaf.class)
            .install("text")
            .override(Clock.class, never())
            .addScoped(Users.class, Deaf.class)
            .decorate(Users.class, Deaf.class)
            .install(
                new Object() {
                  @Provides
                  void nothing() {}

                  @Provides
                  int one() {
                    return 1;
                  }

                  @Provides
                  int two() {
                    return 2;
                  }
                }));
  }

  @Test
  void theSiteIsTheCallersLine() {
    int line = new Throwable().getStackTrace()[0].getLineNumber();
    ContainerBuilder builder = Container.builder().addScoped(Signup.class);
    assertThatThrownBy(builder::build).hasMessageContaining("MessagesTest.java:" + (line + 1));
  }
}
