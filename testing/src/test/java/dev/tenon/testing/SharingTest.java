package dev.tenon.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SharingTest {
  private static final List<String> JOURNAL = new CopyOnWriteArrayList<>();

  interface Pool {}

  static class RealPool implements Pool, AutoCloseable {
    RealPool() {
      JOURNAL.add("pool");
    }

    @Override
    public void close() {
      JOURNAL.add("pool closed");
    }
  }

  record CountingPool(Pool inner) implements Pool {}

  record Orm(Pool pool) {}

  static class Poller {
    Poller() {
      JOURNAL.add("poller");
    }
  }

  private static ContainerBuilder services() {
    return Container.builder()
        .addSingleton(Pool.class, RealPool.class)
        .decorate(Pool.class, CountingPool.class)
        .addSingleton(Orm.class)
        .addSingleton(Poller.class)
        .eager(Poller.class);
  }

  static class Shared {
    @RegisterExtension
    static final TenonExtension APP = TenonExtension.of(services()).share(Orm.class);

    static Orm first;

    Shared(Orm orm) {
      assertThat(orm).isSameAs(first);
    }

    @BeforeAll
    static void migrate(Orm orm) {
      first = orm;
    }

    @RepeatedTest(2)
    void same(Orm orm, Pool pool) {
      assertThat(orm).isSameAs(first);
      assertThat(pool).isSameAs(orm.pool());
    }

    @Nested
    class Replacing {
      @Replace final Pool fake = new Pool() {};

      @Test
      void dependency(Orm orm) {}
    }

    @Nested
    class ReplacingItself {
      @Replace final Orm fake = new Orm(null);

      @Test
      void itself(Orm orm) {
        assertThat(orm).isSameAs(fake);
      }
    }
  }

  @Test
  void aSharedSingletonIsCreatedOnceAndCannotMissAReplacement() {
    JOURNAL.clear();
    Map<String, String> failures = OutcomeTest.run(Shared.class, 4);
    assertThat(failures).containsOnlyKeys("dependency");
    assertThat(failures.get("dependency")).contains("Replacing.fake would not reach Orm");
    assertThat(JOURNAL).containsExactly("pool", "poller", "poller", "poller", "pool closed");
  }

  static class Mistakes {
    @RegisterExtension static final TenonExtension APP = TenonExtension.of(services());

    @Nested
    class InConstructor {
      InConstructor(Orm orm) {}

      @Test
      void constructor() {}
    }

    @Nested
    class NotStatic {
      @RegisterExtension final TenonExtension own = TenonExtension.of(services()).share(Orm.class);

      @Test
      void instance(Orm orm) {}
    }

    @Nested
    class NoSingleton {
      @RegisterExtension
      static final TenonExtension OWN =
          TenonExtension.of(services().addScoped(Orm.class)).share(Orm.class);

      @Test
      void scoped(Orm orm) {}
    }
  }

  @Test
  void mistakesAreNamed() {
    Map<String, String> failures = OutcomeTest.run(Mistakes.class, 3);
    assertThat(failures.get("constructor")).contains("no Orm here", "TenonExtension.share");
    assertThat(failures.get("instance")).contains("Make its field static");
    assertThat(failures.get("scoped")).contains("Orm is shared, but is not a registered singleton");
  }

  @Singleton
  static class Cache implements Pool {}

  static class UnderTwoKeys {
    @RegisterExtension
    static final TenonExtension APP =
        TenonExtension.of(
                Container.builder().addSingleton(Pool.class, Cache.class).add(Cache.class))
            .share(Pool.class);

    @Test
    void same(Pool pool, Cache cache) {
      assertThat(cache).isSameAs(pool);
    }
  }

  @Test
  void aSharedSingletonIsOneObjectUnderEachOfItsKeys() {
    assertThat(OutcomeTest.run(UnderTwoKeys.class, 1)).isEmpty();
  }
}
