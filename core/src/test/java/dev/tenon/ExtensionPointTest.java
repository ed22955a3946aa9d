package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;

class ExtensionPointTest extends GreeterFixture {
  @Test
  void aRegistrationHookSeesChangesAndRejects() {
    ContainerBuilder builder =
        Container.builder()
            .onRegistration(
                r -> {
                  if (r.implementation().equals(Optional.of(Needy.class))) {
                    r.setImplementation(Fake.class);
                    r.setLifetime(Lifetime.SINGLETON);
                  }
                })
            .addScoped(Greeter.class, Needy.class);
    assertThat(builder.build().get(Greeter.class)).isInstanceOf(Fake.class);
    assertThat(
            builder
                .onRegistration(r -> r.setFactory(Factory.of(Plain::new)))
                .build()
                .get(Greeter.class))
        .isInstanceOf(Plain.class);
    assertThatThrownBy(builder.onRegistration(r -> r.reject("Not at " + r.site()))::build)
        .hasMessageContainingAll("A hook rejected Greeter", "Not at ExtensionPointTest.java");
  }

  @Test
  void aGraphChecksErrorsAreListedWithTheOthers() {
    ContainerBuilder builder =
        Container.builder().add(Needy.class).onGraph(graph -> List.of("Saw " + graph.services()));
    assertThat(((WiringException) catchThrowable(builder::build)).problems())
        .hasSize(2)
        .contains("Saw [Needy]");
  }

  @Test
  void aCreationListenerNestsAroundEachCreation() {
    var log = new ArrayList<String>();
    Container container =
        Container.builder()
            .addScoped(Greeter.class, Plain.class)
            .add(Loud.class)
            .addTransient(
                String.class,
                Factory.of(
                    Loud.class,
                    Greeter.class,
                    (a, b) -> {
                      throw new IllegalStateException("x");
                    }))
            .onCreation(
                service -> {
                  log.add("+" + service);
                  return failure ->
                      log.add("-" + service + (failure == null ? "" : failure.getMessage()));
                })
            .build();
    for (int i = 0; i < Sources.HOT; i++) {
      log.clear();
      assertThatThrownBy(() -> container.openScope().get(String.class)).hasMessage("x");
      assertThat(log).containsExactly("+String", "+Loud", "+Plain", "-Plain", "-Loud", "-Stringx");
    }
  }

  @Test
  void debugLogsTellOfRegistrationCreationAndTeardown() {
    try (var logs = new Logs(Level.FINE)) {
      try (Container container =
          Container.builder()
              .addSingleton(AutoCloseable.class, Factory.of(() -> () -> {}))
              .build()) {
        container.get(AutoCloseable.class);
      }
      assertThat(String.join("\n", logs.lines))
          .containsSubsequence(
              "Registered AutoCloseable as SINGLETON at ExtensionPointTest.java",
              "Created the singleton AutoCloseable",
              "close step of AutoCloseable");
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Setting {
    String value();
  }

  static class Tuned {
    @Setting("a")
    String field;

    final String parameter;

    Tuned(@Setting("b") String parameter) {
      this.parameter = parameter;
    }

    String describe(@Setting("c") String value, int number) {
      return field + parameter + value + number;
    }

    void nothing() {}
  }

  @Test
  void anotherLibraryCanSupplyValuesAndCompileAMethod() throws Exception {
    var call = new Key<Optional<Object>>() {};
    var points = new ArrayList<InjectionPoint>();
    Container container =
        Container.builder()
            .addSingleton(Tuned.class)
            .addInstance(char.class, '=')
            .addScopeInput(int.class)
            .supply(
                Setting.class,
                (setting, point) -> {
                  points.add(point);
                  return Factory.of(Character.class, c -> setting.value() + c);
                })
            .addCall(
                call,
                Key.of(Tuned.class),
                Tuned.class.getDeclaredMethod("describe", String.class, int.class))
            .addCall(
                call.named("void"), Key.of(Tuned.class), Tuned.class.getDeclaredMethod("nothing"))
            .build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThat(container.openScope().set(int.class, i).get(call)).contains("a=b=c=" + i);
      assertThat(container.get(call.named("void"))).isEmpty();
    }
    assertThat(container.graph().services().stream().flatMap(s -> s.suppliedPoints().stream()))
        .containsExactlyInAnyOrderElementsOf(points)
        .hasSize(3);
    assertThatThrownBy(container.toBuilder().addScopeInput(char.class)::build)
        .hasMessageContaining("Singleton Tuned depends on scoped Character");
  }
}
