package dev.tenon;

/** What several test classes share. */
abstract class GreeterFixture {
  interface Greeter {
    String greet();
  }

  static class Plain implements Greeter {
    @Override
    public String greet() {
      return "hi";
    }
  }

  static class Fake implements Greeter {
    @Override
    public String greet() {
      return "fake";
    }
  }

  record Loud(Greeter inner) implements Greeter {
    @Override
    public String greet() {
      return inner.greet() + "!";
    }
  }

  record Needy(Thread missing) implements Greeter {
    @Override
    public String greet() {
      return "never";
    }
  }

  record Pair(Greeter cached, @Fresh Greeter fresh) {}
}
