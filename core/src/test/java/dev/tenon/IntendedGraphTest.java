package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.ImplementedBy;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;

/** Where a program could mean another graph, Tenon builds that one or refuses. */
class IntendedGraphTest {
  @ImplementedBy(MemoryCache.class)
  interface Cache {}

  @Singleton
  static class MemoryCache implements Cache {}

  record Logged(Cache inner) implements Cache {}

  record User(Cache cache, MemoryCache direct) {}

  private static ContainerBuilder auto() {
    return Container.builder().autoRegister("dev.tenon");
  }

  private static List<String> warnings(ContainerBuilder builder) {
    try (Logs logs = new Logs(Level.WARNING)) {
      builder.build().close();
      return logs.lines;
    }
  }

  static Stream<ContainerBuilder> waysToNameOneSingleton() {
    return Stream.of(
        auto(),
        auto().addSingleton(Cache.class, MemoryCache.class),
        auto().add(Cache.class),
        Container.builder().addSingleton(Cache.class, MemoryCache.class).add(MemoryCache.class),
        Container.builder().addSingleton(MemoryCache.class).add(Cache.class),
        auto()
            .addSingleton(Cache.class, Factory.of(() -> new Cache() {}))
            .override(Cache.class, MemoryCache.class),
        auto()
            .addSingleton(Key.named(Cache.class, "a"), MemoryCache.class)
            .alias(Cache.class, Key.named(Cache.class, "a")));
  }

  @ParameterizedTest
  @MethodSource("waysToNameOneSingleton")
  void aMarkedSingletonIsOneObject(ContainerBuilder builder) {
    User user = builder.add(User.class).build().get(User.class);
    assertThat(user.direct).isSameAs(user.cache);
    assertThat(warnings(builder)).isEmpty();
  }

  @Test
  void itIsTheObjectInsideADecorator() {
    User user =
        auto()
            .addSingleton(Cache.class, MemoryCache.class)
            .decorate(Cache.class, Logged.class)
            .add(User.class)
            .build()
            .get(User.class);
    assertThat(((Logged) user.cache).inner).isSameAs(user.direct);
  }

  interface Repository<T> {}

  @Scoped
  static class Table<T> implements Repository<T> {}

  record Tables(Repository<String> names, Table<String> direct, Table<Long> other) {}

  @Test
  void soIsAScopedClassOfAnOpenGeneric() {
    Tables tables =
        auto()
            .addGeneric(Repository.class, Table.class, Lifetime.SCOPED)
            .add(Tables.class)
            .build()
            .inScope(scope -> scope.get(Tables.class));
    assertThat(tables.direct).isSameAs(tables.names).isNotSameAs(tables.other);
  }

  static Stream<ContainerBuilder> waysToGetTwo() {
    return Stream.of(
        auto().addTransient(Cache.class, MemoryCache.class),
        auto().addInstance(Cache.class, new MemoryCache()));
  }

  @ParameterizedTest
  @MethodSource("waysToGetTwo")
  void aSecondObjectOfAMarkedSingletonIsRefused(ContainerBuilder builder) {
    assertThatThrownBy(builder.add(User.class)::build)
        .hasMessageContainingAll("1 problem", "MemoryCache is marked as a singleton", "alias");
  }

  @Test
  void anOverrideOfOneKeyLeavesTheOtherItsObject() {
    Cache fake = new MemoryCache();
    User user =
        Container.builder()
            .add(Cache.class)
            .add(MemoryCache.class)
            .add(User.class)
            .overrideInstance(Cache.class, fake)
            .build()
            .get(User.class);
    assertThat(user.cache).isSameAs(fake).isNotSameAs(user.direct);
  }

  @Test
  void anUnmarkedClassHasAnObjectForEachKey() {
    Key<Counter> other = Key.named(Counter.class, "other");
    Container container =
        Container.builder().addSingleton(Counter.class).addSingleton(other).build();
    assertThat(container.get(other)).isNotSameAs(container.get(Counter.class));
  }

  static class Draft {
    private String title;

    public void setTitle(String title) {
      this.title = title;
    }
  }

  record Filter(Optional<Long> after) {}

  static class Counter {
    private int count;

    int next() {
      return count++;
    }
  }

  record Editor(Draft draft, Filter filter, Counter counter) {}

  @Test
  void blankDataIsRefused() {
    assertThatThrownBy(auto().add(Editor.class)::build)
        .hasMessageContainingAll(
            "2 problems", "Draft looks like data", "Filter looks like data", "into Editor");
    assertThat(warnings(auto().add(Editor.class).add(Draft.class).add(Filter.class))).isEmpty();
  }

  static class Optionals {
    @com.google.inject.Inject(optional = true)
    Counter counter;

    @Autowired(required = false)
    Cache cache;

    @Autowired(required = false)
    List<CharSequence> texts;

    @Autowired(required = false)
    Runnable nobodyHas;
  }

  @Test
  void anOptionalInjectionThatOthersWouldFillIsRefused() {
    ContainerBuilder builder =
        Container.builder().addSingleton(Optionals.class).addInstance(String.class, "a");
    assertThatThrownBy(builder::build)
        .hasMessageContainingAll(
            "2 problems",
            "Optionals.counter",
            "Guice would create one",
            "Optionals.texts",
            "Spring would use String");

    builder.addSingleton(Counter.class).addToList(CharSequence.class, String.class);
    assertThat(builder.build().get(Optionals.class).texts).containsExactly("a");
  }

  static class Base {
    final List<String> calls = new ArrayList<>();

    @com.google.inject.Inject
    void byGuice() {}

    @com.google.inject.Inject
    void markedAgain() {}

    @jakarta.inject.Inject
    void byJakarta() {}
  }

  static class Derived extends Base {
    @Override
    @SuppressWarnings("OverridesGuiceInjectableMethod")
    void byGuice() {
      calls.add("guice");
    }

    @Override
    @com.google.inject.Inject
    void markedAgain() {
      calls.add("again");
    }

    @Override
    @SuppressWarnings("OverridesJavaxInjectableMethod")
    void byJakarta() {
      calls.add("jakarta");
    }
  }

  @Test
  void anUnmarkedOverrideIsInjectedAsInGuice() {
    assertThat(Container.builder().add(Derived.class).build().get(Derived.class).calls)
        .containsExactly("guice", "again")
        .isEqualTo(com.google.inject.Guice.createInjector().getInstance(Derived.class).calls);
  }

  static class NeedsAClock {
    @com.google.inject.Inject
    void setClock(java.time.Clock clock) {}
  }

  static class DoesWithout extends NeedsAClock {
    @Override
    @SuppressWarnings("OverridesGuiceInjectableMethod")
    void setClock(java.time.Clock clock) {}
  }

  @Test
  void anUnmarkedOverrideWhoseServiceIsMissingIsRefusedAsInGuice() {
    assertThatThrownBy(Container.builder().add(DoesWithout.class)::build)
        .hasMessageContainingAll("setClock", "Nothing is registered for Clock");
  }

  record Replica(@Named("replica") String name, @Named("replica") String url) {
    Replica(@Named("replica") String name, String url) {
      this.name = name;
      this.url = url;
    }
  }

  @Test
  void aQualifierThatAConstructorLeavesOnTheFieldIsRefusedByName() {
    ContainerBuilder builder =
        Container.builder().add(Replica.class).addInstance(Key.named(String.class, "replica"), "b");
    for (ContainerBuilder each : List.of(builder, builder.copy().addInstance(String.class, "a"))) {
      assertThatThrownBy(each::build)
          .hasMessageContaining("Named on the field Replica.url has no effect");
    }
  }

  @SuppressWarnings("UnnecessaryQualifier") // That is the mistake under test.
  static class Dao {
    @Named("replica")
    String url;

    @jakarta.inject.Inject
    void setUrl(String url) {
      this.url = url;
    }
  }

  static class UserDao extends Dao {}

  @Test
  void aQualifierThatASetterLeavesOnAnInheritedFieldIsRefused() {
    ContainerBuilder builder = Container.builder().addInstance(String.class, "primary");
    for (ContainerBuilder each :
        List.of(builder.copy().add(UserDao.class), builder.copy().addInjectable(Dao.class))) {
      assertThatThrownBy(each::build)
          .hasMessageContaining("Named on the field Dao.url has no effect");
    }
  }

  record Mail(@Assisted String from, @Assisted String to) {
    Mail {
      if (to.isEmpty()) {
        throw new IllegalArgumentException();
      }
    }
  }

  static class Upload {
    Upload(@Assisted Exception failure) throws Exception {
      throw failure;
    }
  }

  interface Office {
    Mail write(String to, String from);

    Upload upload(Exception failure) throws IOException;
  }

  @Test
  void assistedArgumentsOfOneTypeGoByName() {
    assertThat(
            Container.builder()
                .addAssisted(Office.class)
                .build()
                .get(Office.class)
                .write("ada", "bob"))
        .isEqualTo(new Mail("bob", "ada"));
  }

  @Test
  void anAssistedFactoryThrowsWhatItDeclares() {
    Office office = Container.builder().addAssisted(Office.class).build().get(Office.class);
    for (int i = 0; i < Sources.HOT; i++) {
      assertThatThrownBy(() -> office.upload(new EOFException())).isInstanceOf(EOFException.class);
      assertThatThrownBy(() -> office.upload(new TimeoutException()))
          .isInstanceOf(ResolutionException.class);
    }
  }

  record Report(@Assisted int page, String text, Long count) {}

  interface Reports {
    Report page(int page);
  }

  @Test
  void aProductsAsyncDependenciesStartTogether() {
    CompletableFuture<String> untilTheSecondStarts = new CompletableFuture<>();
    Container container =
        Container.builder()
            .startAsyncTogether()
            .addAssisted(Reports.class)
            .addScoped(String.class, Factory.async(Factory.of(() -> untilTheSecondStarts)))
            .addTransient(
                Long.class,
                Factory.async(
                    Factory.of(
                        () ->
                            CompletableFuture.completedFuture(
                                untilTheSecondStarts.complete("a") ? 1L : 0L))))
            .build();
    Report report = container.inScope(scope -> scope.get(Reports.class).page(7));
    assertThat(report).isEqualTo(new Report(7, "a", 1L));
  }
}
