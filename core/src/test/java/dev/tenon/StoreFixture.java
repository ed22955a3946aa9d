package dev.tenon;

/** What several test classes share. */
abstract class StoreFixture {
  interface Store {}

  static class Memory implements Store {}

  record Config(String name) {}

  record Repo(Store store, Config config) {}

  record Job(Repo repo) {}

  static ContainerBuilder app() {
    return Container.builder()
        .addTransient(Job.class)
        .addScoped(Repo.class)
        .addSingleton(Store.class, Memory.class)
        .addInstance(Config.class, new Config("c"));
  }
}
