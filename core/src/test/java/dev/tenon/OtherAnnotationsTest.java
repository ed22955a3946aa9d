package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.Internals.Tier;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Service;

/** The real annotations of javax.inject, Guice and Spring, honoured or named. */
@SuppressWarnings({
  "InjectOnMemberAndConstructor",
  "BindingAnnotationWithoutInject",
  "InjectScopeAnnotationOnInterfaceOrAbstractClass",
  "UnnecessaryQualifier"
})
class OtherAnnotationsTest {
  @javax.inject.Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface OfJavax {}

  @com.google.inject.BindingAnnotation
  @Retention(RetentionPolicy.RUNTIME)
  @interface OfGuice {}

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface OfSpring {}

  private static ContainerBuilder texts(ContainerBuilder builder) {
    return builder
        .addInstance(String.class, "plain")
        .addInstance(Key.named(String.class, "x"), "x")
        .addInstance(Key.of(String.class, OfJavax.class), "javax")
        .addInstance(Key.of(String.class, OfGuice.class), "guice")
        .addInstance(Key.of(String.class, OfSpring.class), "spring");
  }

  record Qualified(
      @javax.inject.Named("x") String a,
      @com.google.inject.name.Named("x") String b,
      @Qualifier("x") String c,
      @Named("x") @Qualifier("x") String d,
      @OfJavax String e,
      @OfGuice String f,
      @OfSpring String g) {}

  static class Mixed {
    final List<Object> seen = new ArrayList<>();
    @com.google.inject.Inject String guice;
    @Autowired String spring;
    @javax.inject.Inject @OfJavax javax.inject.Provider<String> javaxProvider;
    @Inject com.google.inject.Provider<String> guiceProvider;

    @com.google.inject.Inject(optional = true)
    Long absent = 1L;

    @Autowired(required = false)
    String present;

    Mixed() {}

    @Autowired
    Mixed(String text) {
      seen.add(text);
    }

    @javax.inject.Inject
    void a(@OfGuice String text) {
      seen.add(text);
    }

    @Autowired
    @Qualifier("x")
    void b(String text) {
      seen.add(text);
    }

    @Autowired(required = false)
    void c(String text, Long missing) {
      seen.add("never");
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void injectionPointsAndQualifiersMeanTheSame(Tier tier) {
    Container container = texts(tier.builder()).add(Qualified.class).add(Mixed.class).build();
    assertThat(container.get(Qualified.class))
        .isEqualTo(new Qualified("x", "x", "x", "x", "javax", "guice", "spring"));
    Mixed mixed = container.get(Mixed.class);
    assertThat(mixed.seen).containsExactly("plain", "guice", "x");
    assertThat(List.of(mixed.guice, mixed.spring, mixed.present, mixed.guiceProvider.get()))
        .containsOnly("plain");
    assertThat(mixed.javaxProvider.get()).isEqualTo("javax");
    assertThat(List.of(mixed.guiceProvider, mixed.javaxProvider).indexOf(mixed.javaxProvider))
        .isOne();
    assertThat(mixed.javaxProvider).hasToString("@OfJavax Provider<String>");
    assertThat(mixed.absent).isEqualTo(1L);
    assertThat(
            container.get(
                Key.of(String.class).qualifiedBy(com.google.inject.name.Names.named("x"))))
        .isEqualTo("x");
  }

  @javax.inject.Singleton
  static class OneOfJavax {}

  @com.google.inject.Singleton
  @jakarta.inject.Singleton
  static class OneOfGuice implements Face {}

  @com.google.inject.ImplementedBy(OneOfGuice.class)
  interface Face {}

  static class Module extends com.google.inject.AbstractModule {
    @com.google.inject.Provides
    @javax.inject.Singleton
    @javax.inject.Named("x")
    Object one() {
      return new Object();
    }
  }

  @Test
  void lifetimesAndProvidesMethodsMeanTheSame() {
    Container container =
        Container.builder().add(OneOfJavax.class).add(Face.class).install(new Module()).build();
    for (Key<?> key :
        List.of(Key.of(OneOfJavax.class), Key.of(Face.class), Key.named(Object.class, "x"))) {
      assertThat(container.get(key)).isSameAs(container.get(key));
    }
  }

  static class Parent {
    @Inject List<String> log;

    @javax.annotation.PostConstruct
    private void first() {
      log.add("parent start");
    }

    @PostConstruct
    void overridden() {
      log.add("never");
    }

    @javax.annotation.PreDestroy
    private void stop() {
      log.add("parent stop");
    }
  }

  static class Child extends Parent implements AutoCloseable {
    @Inject
    void setter(String text) {
      log.add("setter");
    }

    @Inject
    @PostConstruct
    @Override
    void overridden() {
      log.add("child start");
    }

    @PreDestroy
    void flush() throws IOException {
      log.add("child stop");
      throw new IOException("flush");
    }

    @PreDestroy
    @Override
    public void close() {
      log.add("close");
    }
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void lifecycleMethodsRunOnceAndInOrder(Tier tier) {
    List<String> log = new ArrayList<>();
    Container container =
        texts(tier.builder()).addInstance(new Key<List<String>>() {}, log).add(Child.class).build();
    assertThatThrownBy(() -> container.inScope(scope -> scope.get(Child.class)))
        .isInstanceOf(TeardownException.class)
        .hasRootCauseMessage("flush");
    assertThat(log)
        .containsExactly(
            "setter", "parent start", "child start", "child stop", "parent stop", "close");
    assertThatThrownBy(() -> container.get(Child.class)).hasMessageContaining("needs teardown");
  }

  static class Valued {
    @Value("field")
    String field;

    @Resource String resource;
    final String parameter;
    String setter;

    Valued(@Value("parameter") String parameter) {
      this.parameter = parameter;
    }

    @Value("setter")
    void set(String setter) {
      this.setter = setter;
    }
  }

  @Test
  void whatDecidesAValueIsAnErrorUnlessItIsSupplied() {
    ContainerBuilder builder = texts(Container.builder()).add(Valued.class);
    assertThatThrownBy(builder::build)
        .hasMessageContainingAll(
            "4 problems",
            "@org.springframework.beans.factory.annotation.Value",
            "@jakarta.annotation.Resource",
            "field Valued.field",
            "parameter 1 of Valued(String)",
            "parameter 1 of Valued.set(String)",
            "supply(Value.class");
    Valued valued =
        builder
            .supply(Value.class, (value, point) -> Factory.of(value::value))
            .supply(Resource.class, (value, point) -> Factory.of(() -> "resource"))
            .build()
            .get(Valued.class);
    assertThat(List.of(valued.field, valued.resource, valued.parameter, valued.setter))
        .containsExactly("field", "resource", "parameter", "setter");
  }

  static class Broken {
    @PostConstruct
    void start(String text) {}

    @Autowired
    @Qualifier("x")
    void two(String one, String other) {}
  }

  @com.google.inject.ProvidedBy(Maker.class)
  static class Provided {}

  static class Maker implements jakarta.inject.Provider<Provided> {
    @Override
    public Provided get() {
      return new Provided();
    }
  }

  record Torn(@Named("x") @Qualifier("y") String text) {}

  @Test
  void annotationsThatCannotWorkAreErrors() {
    assertThatThrownBy(
            texts(Container.builder()).add(Broken.class).add(Provided.class).add(Torn.class)::build)
        .hasMessageContainingAll(
            "4 problems",
            "Broken.start(String) is marked @jakarta.annotation.PostConstruct",
            "not exactly one parameter",
            "@com.google.inject.ProvidedBy",
            "both @Named and @Qualifier");
  }

  record Reader(AutoCloseable transaction) {}

  record Writer(AutoCloseable transaction) {}

  record Both(Reader reader, Writer writer) {}

  record Twice(Reader one, Reader other) {}

  static class Database {
    @Provides
    AutoCloseable begin(Teardown teardown) {
      return () -> {};
    }
  }

  @Test
  void anUnmarkedMethodWithTeardownThatOneResolveCallsTwiceIsRefused() {
    Container separate =
        Container.builder()
            .install(new Database())
            .addScoped(Reader.class)
            .add(Writer.class)
            .add(Twice.class)
            .build();

    assertThatThrownBy(separate.toBuilder().add(Both.class)::build)
        .hasMessageContainingAll("Database.begin(Teardown)", "Both", "@Scoped");
    assertThatThrownBy(separate.toBuilder().add(Reader.class)::build)
        .hasMessageContaining("Twice gets its result more than once");
  }

  static class Bindings extends Module {
    @Override
    protected void configure() {}
  }

  @Test
  void aGuiceModuleWithBindingsIsRefused() {
    assertThatThrownBy(Container.builder().install(new Bindings())::build)
        .hasMessageContainingAll("configure method would not run", "TenonGuice.modules");
  }

  @Service
  static class Component {}

  @Service
  @Retention(RetentionPolicy.RUNTIME)
  @interface UseCase {}

  @UseCase
  static class Composed {}

  @Service
  @org.springframework.context.annotation.Scope("prototype")
  static class Prototype {}

  @Service
  @org.springframework.context.annotation.Scope(scopeName = "request")
  static class PerRequest {}

  @Service
  @Scoped
  static class MarkedScoped {}

  @Test
  void springsComponentsHaveTheirLifetimes() {
    Map.of(
            Component.class, Lifetime.SINGLETON,
            Composed.class, Lifetime.SINGLETON,
            Prototype.class, Lifetime.TRANSIENT,
            PerRequest.class, Lifetime.SCOPED,
            MarkedScoped.class, Lifetime.SCOPED)
        .forEach(
            (type, lifetime) ->
                assertThat(
                        Container.builder().add(type).build().graph().services().get(0).lifetime())
                    .as(type.getName())
                    .isEqualTo(lifetime));
  }

  @javax.inject.Scope
  @Retention(RetentionPolicy.RUNTIME)
  @interface PerSession {}

  @PerSession
  static class Cart {}

  @org.springframework.context.annotation.Scope("session")
  static class SpringCart {}

  @Test
  void anUnknownScopeIsRefused() {
    assertThatThrownBy(Container.builder().add(Cart.class).add(SpringCart.class)::build)
        .hasMessageContainingAll("2 problems", "unknown scope @PerSession", "unknown scope @Scope");
  }
}
