package dev.tenon.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Scope;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The places where a test takes services. */
class ServiceInjectionTest {
  private static final Clock REGISTERED = Clock.fixed(Instant.EPOCH, ZoneOffset.UTC);

  record Greeting(String text) {}

  record Cart(Clock clock) {}

  @RegisterExtension
  static final TenonExtension APP =
      TenonExtension.of(
          Container.builder()
              .addInstance(Clock.class, REGISTERED)
              .addInstance(String.class, "registered")
              .addInstance(Key.named(Integer.class, "size"), 7)
              .addInstance(Greeting.class, new Greeting("outer"))
              .addScoped(Cart.class));

  static List<Clock> clocks() {
    return List.of(Clock.systemUTC());
  }

  @ParameterizedTest
  @MethodSource("clocks")
  void anArgumentOfARegisteredTypeComesFromItsSource(Clock given, Clock service, String text) {
    assertThat(given).isEqualTo(Clock.systemUTC());
    assertThat(service).isSameAs(REGISTERED);
    assertThat(text).isEqualTo("registered");
  }

  @Nested
  @ParameterizedClass
  @MethodSource("dev.tenon.testing.ServiceInjectionTest#clocks")
  class WithArguments {
    final Clock given;

    WithArguments(Clock given) {
      this.given = given;
    }

    @Test
    void soDoesThatOfAClass(Clock service) {
      assertThat(given).isEqualTo(Clock.systemUTC());
      assertThat(service).isSameAs(REGISTERED);
    }
  }

  static class MembersThatStayEmpty {
    @RegisterExtension static final TenonExtension EMPTY = TenonExtension.of(Container.builder());

    @Nested
    class InAField {
      @Inject Runnable missing;

      @Test
      void field() {}
    }

    @Nested
    class InAMethod {
      @Inject
      void setCart(Cart cart) {}

      @Test
      void method() {}
    }
  }

  @Test
  void aMemberThatWouldStayEmptyFailsItsTest() {
    Map<String, String> failures = OutcomeTest.run(MembersThatStayEmpty.class, 2);
    assertThat(failures.get("field")).contains("InAField.missing is not set");
    assertThat(failures.get("method")).contains("InAMethod.setCart");
  }

  @Nested
  class WithAList {
    @RegisterExtension
    final TenonExtension lists =
        TenonExtension.of(
            Container.builder().addInstance(Long.class, 1L).addToList(Number.class, Long.class));

    @Inject Set<Number> numbers;

    @Test
    void aFieldTakesItAsASet() {
      assertThat(numbers).containsExactly(1L);
    }
  }

  @Nested
  class WithItsOwnExtension {
    @RegisterExtension
    final TenonExtension inner =
        TenonExtension.of(Container.builder().addInstance(Greeting.class, new Greeting("inner")));

    @Inject Greeting field;

    @Test
    void theInnermostThatHasAServiceGivesIt(Greeting greeting, Clock clock, Container container) {
      assertThat(greeting.text()).isEqualTo("inner");
      assertThat(field).isSameAs(greeting).isSameAs(container.get(Greeting.class));
      assertThat(clock).isSameAs(REGISTERED);
    }
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class WithFields {
    final Set<Cart> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    @Replace final Clock clock = Clock.systemUTC();
    @Inject Cart cart;
    @Inject Provider<Cart> carts;
    @Inject Optional<Runnable> absent;

    @Inject
    @Named("size")
    int size;

    @BeforeEach
    void setUp() {
      assertThat(seen.add(cart)).isTrue();
    }

    @RepeatedTest(2)
    void eachTestGetsThemFromItsOwnScope(Scope scope) {
      assertThat(cart).isSameAs(scope.get(Cart.class)).isSameAs(carts.get());
      assertThat(cart.clock()).isSameAs(clock);
      assertThat(absent).isEmpty();
      assertThat(size).isEqualTo(7);
    }
  }
}
