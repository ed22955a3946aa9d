package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class OpenGenericTest {
  interface Repository<T> {
    Store<T> store();
  }

  record Store<T>(T sample) {}

  record Jdbc<E>(Store<E> store) implements Repository<E> {}

  record Reports(
      Repository<String> strings, Repository<Integer> numbers, Repository<String> again) {}

  private static Container repositories() {
    return Container.builder()
        .addInstance(String.class, "s")
        .addInstance(int.class, 1)
        .addTransient(Reports.class)
        .addGeneric(Repository.class, Jdbc.class, Lifetime.SCOPED)
        .addGeneric(Store.class, Store.class, Lifetime.SINGLETON)
        .addInstance(new Key<Store<Integer>>() {}, new Store<>(42))
        .build();
  }

  @Test
  void genericClassesGetTheirTypeArgumentsFromTheKey() {
    Container container = repositories();
    Reports reports = container.openScope().get(Reports.class);
    assertThat(reports.strings()).isSameAs(reports.again());
    assertThat(reports.strings().store().sample()).isEqualTo("s");
    assertThat(reports.numbers().store().sample()).isEqualTo(42);
  }

  record Empty<E>() implements Repository<E> {
    @Override
    public Store<E> store() {
      return null;
    }
  }

  @Test
  void overridingTheRawClassOverridesEachType() {
    Container container = repositories();
    assertThat(
            container.toBuilder()
                .override(Key.of(Repository.class), Empty.class)
                .build()
                .openScope()
                .get(Reports.class)
                .numbers())
        .isInstanceOf(Empty.class);
  }

  @Test
  void anOpenGenericCannotBeDecorated() {
    Container container = repositories();
    assertThatThrownBy(container.toBuilder().decorate(Key.of(Repository.class), Empty.class)::build)
        .hasMessageContaining("Decorate each key");
  }

  @Test
  void aTypeThatNoServiceNeedsMustBeRegisteredItself() {
    Container container = repositories();
    var unused = new Key<Repository<Long>>() {};
    assertThatThrownBy(() -> container.get(unused))
        .hasMessageContaining("Register this key itself");
    assertThat(
            container.toBuilder()
                .addInstance(long.class, 7L)
                .addSingleton(unused, Jdbc.class)
                .build()
                .get(unused)
                .store()
                .sample())
        .isEqualTo(7L);
  }

  @Test
  void oneTypeOfAnOpenGenericCanBeOverridden() {
    Container container = repositories();
    assertThat(
            container.toBuilder()
                .overrideInstance(new Key<Store<String>>() {}, new Store<>("o"))
                .build()
                .openScope()
                .get(Reports.class)
                .strings()
                .store()
                .sample())
        .isEqualTo("o");
  }
}
