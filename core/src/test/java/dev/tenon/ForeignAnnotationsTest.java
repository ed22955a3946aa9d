package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Profile;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;

/** Annotations that promise what only another framework does. */
class ForeignAnnotationsTest {
  interface Service {}

  static class Secured implements Service {
    @RolesAllowed("admin")
    void wipe() {}
  }

  @javax.annotation.security.DenyAll
  static class Denied implements Service {}

  interface Bank extends Service {
    @Transactional
    void pay();
  }

  static class Teller implements Bank {
    @Override
    public void pay() {}
  }

  static class Subclass extends Secured {}

  @Transactional
  @Retention(RetentionPolicy.RUNTIME)
  @interface Writes {}

  @Writes
  @Retention(RetentionPolicy.RUNTIME)
  @interface UseCase {}

  @UseCase
  static class Composed implements Service {}

  static class Repeated implements Service {
    @Scheduled(fixedRate = 1)
    @Scheduled(fixedRate = 2)
    void tick() {}
  }

  static class Later implements Service {
    @Async
    void send() {}
  }

  static class Listener implements Service {
    @TransactionalEventListener
    void on(String event) {}
  }

  @Profile("test")
  static class Stub implements Service {}

  static Stream<Class<? extends Service>> promising() {
    return Stream.of(
        Secured.class,
        Denied.class,
        Teller.class,
        Subclass.class,
        Composed.class,
        Repeated.class,
        Later.class,
        Listener.class,
        Stub.class);
  }

  @ParameterizedTest
  @MethodSource("promising")
  void aClassIsRefusedHoweverItIsRegistered(Class<Service> type) throws Exception {
    Service object = type.getDeclaredConstructor().newInstance();
    for (ContainerBuilder builder :
        List.of(
            Container.builder().addScoped(Service.class, type),
            Container.builder().addInstance(Service.class, object),
            Container.builder().addSingleton(type, Factory.of(() -> object)),
            Container.builder()
                .addInstance(Service.class, new Service() {})
                .override(Service.class, type))) {
      assertThatThrownBy(builder::build)
          .hasMessageContainingAll(
              "1 problem", "has no effect in Tenon, so", type.getSimpleName(), "allowAnnotation(");
    }
  }

  @ParameterizedTest
  @EnumSource(Internals.Tier.class)
  void aClassThatOnlyAFactorysResultShowsIsRefusedThen(Internals.Tier tier) {
    AtomicReference<Service> next = new AtomicReference<>(new Service() {});
    Container container = tier.builder().addTransient(Service.class, Factory.of(next::get)).build();
    for (int i = 0; i < Sources.HOT; i++) {
      container.get(Service.class);
    }
    next.set(new Teller());

    assertThatThrownBy(() -> container.get(Service.class))
        .isInstanceOf(ResolutionException.class)
        .hasMessageContainingAll("returned a Teller", "Transactional on Bank.pay()");
    assertThat(
            container.toBuilder().allowAnnotation(Transactional.class).build().get(Service.class))
        .isSameAs(next.get());
  }

  static class Configuration {
    @Provides
    String name() {
      return "";
    }

    @Bean
    Long number() {
      return 1L;
    }
  }

  @Test
  void aModulesBeanMethodIsRefused() {
    assertThatThrownBy(Container.builder().install(new Configuration())::build)
        .hasMessageContainingAll("Bean on Configuration.number()", "@dev.tenon.Provides");
  }

  @Test
  void anAllowanceCoversOnlyItsAnnotationAndItsClasses() {
    ContainerBuilder builder =
        Container.builder()
            .allowAnnotation(RolesAllowed.class, type -> type == Subclass.class)
            .allowAnnotation(Transactional.class)
            .add(Subclass.class)
            .add(Composed.class);
    builder.build().toBuilder().build().close();

    assertThatThrownBy(builder.add(Secured.class).add(Later.class)::build)
        .hasMessageContainingAll("2 problems", "anyone could call it", "Async on Later.send()");
  }

  @Lazy
  static class Slow {
    @Cacheable("prices")
    @PermitAll
    void price() {}
  }

  @Test
  void whatOnlyCostsTimeGetsAWarning() {
    try (var logs = new Logs(Level.WARNING)) {
      Container.builder().add(Slow.class).build().close();
      assertThat(logs.lines)
          .satisfiesExactly(
              line -> assertThat(line).contains("Lazy on Slow"),
              line -> assertThat(line).contains("Cacheable on Slow.price()"));
    }
  }
}
