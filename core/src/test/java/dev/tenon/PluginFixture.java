package dev.tenon;

import jakarta.inject.Provider;
import jakarta.inject.Singleton;

/** What several test classes share. */
abstract class PluginFixture {
  interface Plugin {}

  @Singleton
  static class C implements Plugin {}

  @Scoped
  record B(C c) implements Plugin {}

  record Box<T>(T content) {}

  record A(B b, Provider<Box<C>> box) {}
}
