package dev.tenon.internal.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InertTest {
  record Stores(Object a, long b) {}

  record Checks(Object a) {
    Checks {
      Objects.requireNonNull(a, "a");
    }
  }

  static class Constants {
    final double d = 2.5;
    int i = 70_000;
    String s = "s";
  }

  static class Extends extends Constants {
    final Object a;

    Extends(Object a) {
      this.a = a;
    }
  }

  record Calls(Runnable task) {
    Calls {
      task.run();
    }
  }

  record Supplies(Object a, Supplier<String> message) {
    Supplies {
      Objects.requireNonNull(a, message);
    }
  }

  static class Loops {
    volatile boolean go;

    Loops() {
      while (!go) {}
    }
  }

  static class Locks {
    int i;

    Locks(Object monitor) {
      synchronized (monitor) {
        i = 1;
      }
    }
  }

  static class Allocates {
    final Object other = new Loops();
  }

  static class ReadsStatic {
    final Object out = System.out;
  }

  static class ExtendsBusy extends Loops {}

  @ParameterizedTest
  @ValueSource(classes = {Object.class, Stores.class, Checks.class, Constants.class, Extends.class})
  void storingIsInert(Class<?> type) {
    assertThat(Inert.isInert(type.getDeclaredConstructors()[0])).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Calls.class,
        Supplies.class,
        Loops.class,
        Locks.class,
        Allocates.class,
        ReadsStatic.class,
        ExtendsBusy.class
      })
  void whatCouldBlockIsNot(Class<?> type) {
    assertThat(Inert.isInert(type.getDeclaredConstructors()[0])).isFalse();
  }
}
