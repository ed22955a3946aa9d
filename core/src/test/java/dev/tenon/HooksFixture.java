package dev.tenon;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** What several test classes share. */
abstract class HooksFixture {
  final List<String> log = new CopyOnWriteArrayList<>();

  record Hooks(Teardown teardown) {}

  static Key<AutoCloseable> key(String name) {
    return Key.named(AutoCloseable.class, name);
  }

  AutoCloseable resource(String name) {
    return () -> log.add(name + " closed");
  }

  static Container hooks() {
    return Container.builder().addScoped(Hooks.class).addScopeInput(String.class).build();
  }

  static Teardown teardownOf(Scope scope) {
    return scope.get(Hooks.class).teardown();
  }

  static Teardown.Hook throwing(String message) {
    return failure -> {
      throw new IllegalStateException(message);
    };
  }
}
