package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.time.DayOfWeek;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the builder offers for classes that their user cannot change. */
class UneditableClassTest {
  record Config(String name) {}

  static class Client {
    final String made;

    Client() {
      made = "empty";
    }

    Client(Config config) {
      made = config.name();
    }
  }

  static class Marked {
    String made = "marked";

    @Inject
    Marked() {}

    Marked(Config config) {
      made = config.name();
    }
  }

  static class Hidden {
    private Hidden() {}

    Hidden(Config config) {}
  }

  private static ContainerBuilder builder() {
    return Container.builder().addInstance(Config.class, new Config("c"));
  }

  @Test
  void theConstructorWithoutParametersIsTheDefault() {
    assertThat(builder().add(Client.class).build().get(Client.class).made).isEqualTo("empty");
  }

  @Test
  void aPrivateConstructorIsNoDefault() {
    assertThatThrownBy(builder().add(Hidden.class)::build).hasMessageContaining("useConstructor");
  }

  @Test
  void aChosenConstructorWinsOverAMarkedOne() {
    Container container =
        builder().add(Marked.class).useConstructor(Marked.class, Config.class).copy().build();
    assertThat(container.get(Marked.class).made).isEqualTo("c");
  }

  @Test
  void choosingAnUnknownConstructorListsTheRealOnes() {
    assertThatThrownBy(() -> builder().useConstructor(Client.class, String.class))
        .hasMessageContaining("Client(Config)");
  }

  static class Widget implements AutoCloseable {
    @Inject Config config;
    @Inject Provider<Config> later;
    boolean touched;

    @PostConstruct
    @Override
    public void close() {
      touched = true;
    }
  }

  public static class Form {
    @Inject Client client;
  }

  @Test
  void anExistingObjectIsInjectedAndLeftToItsOwner() {
    Container container = builder().build();
    for (int i = 0; i < Sources.HOT; i++) {
      Widget widget = new Widget();
      try (Scope scope = container.openScope()) {
        scope.injectMembers(widget);
        assertThat(widget.later.get()).isSameAs(widget.config).isEqualTo(new Config("c"));
      }
      assertThat(widget.touched).isFalse();
    }
  }

  @Test
  void aDeclaredClassIsCheckedAtBuild() {
    assertThatThrownBy(builder().addInjectable(Form.class)::build)
        .hasMessageContainingAll("Nothing is registered for Client", "field Form.client");
  }

  @Test
  void onlyADeclaredClassRegistersOnDemand() {
    ContainerBuilder builder = builder().autoRegister("dev.tenon");
    Form form = new Form();
    assertThatThrownBy(() -> builder.build().injectMembers(form))
        .isInstanceOf(WiringException.class)
        .hasMessageContaining("addInjectable(Form.class)");
    builder.addInjectable(Form.class).build().injectMembers(form);
    assertThat(form.client).isNotNull();
  }

  @Test
  void aScopedMemberNeedsAScope() {
    Container container = builder().addScoped(Client.class).build();
    Form form = new Form();
    assertThatThrownBy(() -> container.injectMembers(form))
        .isInstanceOf(ResolutionException.class)
        .hasMessageContaining("Client is scoped");
    try (Scope scope = container.openScope()) {
      scope.injectMembers(form);
      assertThat(form.client).isSameAs(scope.get(Client.class));
    }
  }

  record Registry(Set<Config> all, Map<DayOfWeek, ? extends Config> byDay) {}

  private static final Key<Map<DayOfWeek, Config>> BY_DAY = new Key<>() {};

  @Test
  void aDeclaredCollectionMayStayEmpty() {
    Container container =
        builder()
            .addCollection(new Key<Set<Config>>() {})
            .addCollection(BY_DAY)
            .addSingleton(Registry.class)
            .build();
    assertThat(container.get(Registry.class)).isEqualTo(new Registry(Set.of(), Map.of()));
  }

  @Test
  void aMapTakesKeysOfAnyType() {
    Container container =
        builder()
            .addMapEntry(BY_DAY, DayOfWeek.FRIDAY, Key.of(Config.class))
            .addCollection(BY_DAY)
            .addMapEntry(BY_DAY, DayOfWeek.MONDAY, Key.of(Config.class))
            .build();
    assertThat(container.get(BY_DAY).keySet()).containsExactly(DayOfWeek.FRIDAY, DayOfWeek.MONDAY);
  }

  @Test
  void onlyACollectionCanBeDeclared() {
    assertThatThrownBy(() -> builder().addCollection(Key.of(List.class)))
        .hasMessageContaining("with type arguments");
  }

  @Test
  void aFactoryTakesAnyNumberOfDependencies() {
    ContainerBuilder builder = Container.builder();
    List<Key<Integer>> keys =
        IntStream.range(0, 300).mapToObj(i -> Key.named(Integer.class, "n" + i)).toList();
    keys.forEach(key -> builder.addInstance(key, keys.indexOf(key)));
    Container container =
        builder.addTransient(String.class, Factory.ofAll(keys, Object::toString)).build();
    for (int i = 0; i < Sources.HOT; i++) {
      assertThat(container.get(String.class))
          .isEqualTo(IntStream.range(0, 300).boxed().toList().toString());
    }
  }

  static class Views {
    @Inject Set<CharSequence> set;
    @Inject Collection<? extends CharSequence> collection;
    @Inject Provider<Set<CharSequence>> later;
    @Inject Optional<Set<CharSequence>> optional;
    @Inject Map<String, ? extends CharSequence> map;
  }

  @Test
  void injectMembersFillsEachFormOfACollection() {
    Views views = new Views();
    Container.builder()
        .addInstance(String.class, "a")
        .addToList(CharSequence.class, String.class)
        .addToMap(CharSequence.class, "first", String.class)
        .build()
        .injectMembers(views);

    assertThat(List.of(views.set, views.later.get(), views.optional.get()))
        .containsOnly(Set.of("a"));
    assertThat(views.collection).isEqualTo(List.of("a"));
    assertThat(views.map).isEqualTo(Map.of("first", "a"));
  }
}
