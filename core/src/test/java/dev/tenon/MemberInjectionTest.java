package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MemberInjectionTest extends StoreFixture {
  static class WithStatic {
    @Inject static Config config;
    @Inject private Store store;
  }

  @Test
  void aStaticMemberIsRefusedUnlessSomethingElseInjectsIt() {
    ContainerBuilder builder = app().add(WithStatic.class);
    assertThatThrownBy(builder::build)
        .hasMessageContaining("WithStatic.config would not be injected");

    assertThat(builder.allowAnnotation(Inject.class).build().get(WithStatic.class).store)
        .isNotNull();
    assertThat(WithStatic.config).isNull();
  }

  interface Configurable {
    List<Object> calls();

    @Inject
    default void configure(Config config) {
      calls().add(config);
    }
  }

  static class Plain implements Configurable {
    final List<Object> calls = new ArrayList<>();

    @Override
    public List<Object> calls() {
      return calls;
    }
  }

  static class MarkedAgain extends Plain {
    @Inject
    @Override
    public void configure(Config config) {
      calls.add("own");
    }
  }

  @Test
  void aDefaultMethodIsInjectedUnlessItIsOverridden() {
    Container container = app().add(Plain.class).add(MarkedAgain.class).build();
    assertThat(container.get(Plain.class).calls).containsExactly(container.get(Config.class));
    assertThat(container.get(MarkedAgain.class).calls).containsExactly("own");
  }

  static class Base<T> {
    final List<Object> calls = new ArrayList<>();

    @Inject
    void set(T value) {
      calls.add("base");
    }

    @Inject
    public void inherited(Config config) {
      calls.add(config);
    }
  }

  public static class Derived extends Base<Store> {
    @Inject
    @Override
    void set(Store value) {
      calls.add("derived");
    }
  }

  @Test
  void bridgeMethodsNeitherHideNorRepeatAnInjection() {
    assertThat(app().add(Derived.class).build().get(Derived.class).calls)
        .containsExactly(new Config("c"), "derived");
  }
}
