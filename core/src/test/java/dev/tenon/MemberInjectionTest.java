package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;

class MemberInjectionTest extends StoreFixture {
  static class WithStatic {
    @Inject static Config config;
    @Inject private Store store;
  }

  @Test
  void staticMembersAreLeftAloneWithAWarning() {
    try (var logs = new Logs(Level.WARNING)) {
      assertThat(app().add(WithStatic.class).build().get(WithStatic.class).store).isNotNull();
      assertThat(WithStatic.config).isNull();
      assertThat(logs.lines).singleElement().asString().contains("WithStatic.config");
    }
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
