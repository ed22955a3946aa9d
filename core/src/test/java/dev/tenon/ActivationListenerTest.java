package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;

class ActivationListenerTest {
  private final List<String> events = new ArrayList<>();

  private ActivationListener recording(String name) {
    return scope -> {
      events.add("hook " + name);
      return () -> {
        events.add("+" + name);
        return () -> events.add("-" + name);
      };
    };
  }

  @Test
  void hooksNestAndChildrenShareThem() {
    Container.builder()
        .onActivation(recording("a"))
        .onActivation(recording("b"))
        .build()
        .inScope(scope -> scope.inChild(child -> events.add("work")));
    assertThat(events)
        .containsExactly(
            "hook a", "hook b", "+a", "+b", "+a", "+b", "work", "-b", "-a", "-b", "-a");
  }

  @Test
  void anActivationThatWasLeftOpenEndsOnceWithTheOuterOne() {
    Scope scope = Container.builder().onActivation(recording("a")).build().openScope();
    Scope.Activation outer = scope.activate();
    Scope.Activation inner = scope.activate();
    outer.close();
    inner.close();
    assertThat(events).containsExactly("hook a", "+a", "+a", "-a", "-a");
  }

  @Test
  void aListenerThatThrowsStopsNothing() {
    try (var quiet = new Logs(Level.OFF)) {
      Container.builder()
          .onActivation(
              scope ->
                  () -> {
                    throw new IllegalStateException();
                  })
          .onActivation(recording("a"))
          .build()
          .inScope(scope -> events.add("work"));
    }
    assertThat(events).containsExactly("hook a", "+a", "work", "-a");
  }
}
