package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeyTest {
  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Zone {
    int value() default 1;

    String[] tags() default {"a"};
  }

  record Qualified(
      @Named("port") int port,
      @Zone String one,
      @Zone(2) String two,
      List<String> names,
      List<? extends Number> numbers) {}

  @Test
  void keysTellQualifiersAttributesAndTypeArgumentsApart() {
    Container container =
        Container.builder()
            .addTransient(Qualified.class)
            .addInstance(Key.named(Integer.class, "port"), 80)
            .addInstance(Key.of(String.class, Zone.class), "one")
            .install(
                new Object() {
                  @Provides
                  @Zone(2)
                  String two() {
                    return "two";
                  }
                })
            .addInstance(new Key<List<String>>() {}, List.of("n"))
            .addInstance(new Key<List<Number>>() {}, List.of(1))
            .addInstance(new Key<List<? extends Number>>() {}, List.of(2))
            .build();
    assertThat(container.get(Qualified.class))
        .isEqualTo(new Qualified(80, "one", "two", List.of("n"), List.of(2)));
  }

  @Test
  <T> void aKeyRefusesATypeVariable() {
    assertThatThrownBy(() -> new Key<List<T>>() {}).hasMessageContaining("type variable");
  }

  @Test
  void aKeyRefusesAnAnnotationThatIsNoQualifier() {
    assertThatThrownBy(() -> Key.of(String.class, Deprecated.class))
        .hasMessageContaining("not a qualifier");
  }
}
