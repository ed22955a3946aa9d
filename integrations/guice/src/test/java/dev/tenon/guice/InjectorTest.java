package dev.tenon.guice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.AbstractModule;
import com.google.inject.Binder;
import com.google.inject.ConfigurationException;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Inject;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.MembersInjector;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.Provides;
import com.google.inject.ProvisionException;
import com.google.inject.Scopes;
import com.google.inject.Singleton;
import com.google.inject.Stage;
import com.google.inject.TypeLiteral;
import com.google.inject.assistedinject.Assisted;
import com.google.inject.assistedinject.FactoryModuleBuilder;
import com.google.inject.matcher.Matchers;
import com.google.inject.multibindings.MapBinder;
import com.google.inject.multibindings.Multibinder;
import com.google.inject.multibindings.OptionalBinder;
import com.google.inject.multibindings.ProvidesIntoMap;
import com.google.inject.multibindings.ProvidesIntoOptional;
import com.google.inject.multibindings.ProvidesIntoSet;
import com.google.inject.multibindings.StringMapKey;
import com.google.inject.name.Named;
import com.google.inject.name.Names;
import com.google.inject.servlet.ServletModule;
import com.google.inject.spi.ConstructorBinding;
import com.google.inject.spi.DefaultBindingTargetVisitor;
import com.google.inject.spi.InjectionListener;
import com.google.inject.spi.InstanceBinding;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.ProvisionListener;
import com.google.inject.spi.TypeEncounter;
import com.google.inject.spi.TypeListener;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What the generated modules do not reach. Each case runs on Guice too, which so checks the
 * expectation.
 */
class InjectorTest {
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @interface OnBoth {}

  private static Injector create(boolean tenon, Module... modules) {
    return tenon ? TenonGuice.createInjector(modules) : Guice.createInjector(modules);
  }

  static class Box<T> {
    @Inject TypeLiteral<T> type;
    @Inject Logger logger;
    @Inject Injector injector;
  }

  static class Packer {
    @Inject MembersInjector<Box<String>> members;
  }

  @OnBoth
  void builtInsAreInjected(boolean tenon) {
    Injector injector = create(tenon);
    Box<String> other = new Box<>();
    injector.getInstance(Packer.class).members.injectMembers(other);
    assertThat(other.type).isEqualTo(TypeLiteral.get(String.class));
    assertThat(other.logger.getName()).isEqualTo(Box.class.getName());
    assertThat(other.injector).isSameAs(injector);
  }

  @OnBoth
  void constantsAreConverted(boolean tenon) {
    Injector injector =
        create(
            tenon,
            binder -> {
              Names.bindProperties(
                  binder, Map.of("class", "java.util.List", "letter", " x ", "time", "PT1S"));
              binder.convertToTypes(
                  Matchers.only(TypeLiteral.get(Duration.class)),
                  (text, type) -> Duration.parse(text));
            });
    assertThat(injector.getInstance(Key.get(Class.class, Names.named("class"))))
        .isEqualTo(List.class);
    assertThat(injector.getInstance(Key.get(char.class, Names.named("letter")))).isEqualTo('x');
    assertThat(injector.getInstance(Key.get(Duration.class, Names.named("time")))).hasSeconds(1);
    assertThatThrownBy(() -> injector.getInstance(Key.get(int.class, Names.named("time"))))
        .isInstanceOf(ConfigurationException.class);
  }

  @OnBoth
  void anAnnotationTypeServesEachOfItsValues(boolean tenon) {
    Module module = binder -> binder.bindConstant().annotatedWith(Named.class).to("any");
    Key<String> key = Key.get(String.class, Names.named("x"));
    assertThat(create(tenon, module).getInstance(key)).isEqualTo("any");
    Injector exact = create(tenon, module, Binder::requireExactBindingAnnotations);
    assertThatThrownBy(() -> exact.getInstance(key)).isInstanceOf(ConfigurationException.class);
  }

  static class Plain {}

  static class Looped {
    @Inject Looped self;
  }

  @OnBoth
  void theBindersOptionsHold(boolean tenon) {
    assertThatThrownBy(
            () -> create(tenon, Binder::requireExplicitBindings).getInstance(Plain.class))
        .isInstanceOf(ConfigurationException.class);
    assertThatThrownBy(
            () -> create(tenon, Binder::requireAtInjectOnConstructors).getInstance(Plain.class))
        .isInstanceOf(ConfigurationException.class);
    assertThatThrownBy(
            () -> create(tenon, Binder::disableCircularProxies).getInstance(Looped.class))
        .isInstanceOf(ProvisionException.class);
  }

  @OnBoth
  void allErrorsAreListedWithTheirLines(boolean tenon) {
    Module module =
        binder -> {
          binder.bind(Runnable.class);
          binder.bind(String.class).toInstance("a");
          binder.bind(String.class).toInstance("b");
          binder.addError("custom");
        };
    assertThatExceptionOfType(CreationException.class)
        .isThrownBy(() -> create(tenon, module))
        .satisfies(failure -> assertThat(failure.getErrorMessages()).hasSize(3))
        .withMessageContaining("InjectorTest.java:");
  }

  static class Parts extends AbstractModule {
    @Override
    protected void configure() {
      MapBinder<String, Integer> map =
          MapBinder.newMapBinder(binder(), String.class, Integer.class).permitDuplicates();
      map.addBinding("a").toInstance(1);
      map.addBinding("a").toInstance(2);
      Multibinder.newSetBinder(binder(), Long.class).addBinding().toInstance(1L);
      Multibinder.newSetBinder(binder(), Byte.class)
          .permitDuplicates()
          .addBinding()
          .toInstance((byte) 1);
      OptionalBinder.newOptionalBinder(binder(), Plain.class);
    }

    @ProvidesIntoSet
    Long again() {
      return 1L;
    }

    @ProvidesIntoSet
    Byte allowed() {
      return 1;
    }

    @ProvidesIntoMap
    @StringMapKey("b")
    Integer third() {
      return 3;
    }

    @ProvidesIntoOptional(ProvidesIntoOptional.Type.DEFAULT)
    String text(Logger logger) {
      return "default";
    }
  }

  @OnBoth
  void collectionsHaveAllTheirForms(boolean tenon) {
    Injector injector = create(tenon, new Parts());
    assertThat(injector.getInstance(new Key<Map<String, Integer>>() {}))
        .isEqualTo(Map.of("a", 2, "b", 3));
    assertThat(injector.getInstance(new Key<Map<String, Set<Integer>>>() {}))
        .isEqualTo(Map.of("a", Set.of(1, 2), "b", Set.of(3)));
    assertThat(
            injector
                .getInstance(
                    new Key<Map<String, Collection<jakarta.inject.Provider<Integer>>>>() {})
                .get("a"))
        .extracting(jakarta.inject.Provider::get)
        .containsExactly(1, 2);
    assertThat(injector.getInstance(new Key<Set<Map.Entry<String, Provider<Integer>>>>() {}))
        .extracting(each -> each.getKey() + each.getValue().get())
        .containsExactly("a1", "a2", "b3");
    assertThat(injector.getInstance(new Key<Set<? extends Byte>>() {})).hasSize(1);
    assertThat(injector.getInstance(new Key<Collection<Provider<Long>>>() {})).hasSize(2);
    assertThatThrownBy(() -> injector.getInstance(new Key<Set<Long>>() {}))
        .isInstanceOf(ProvisionException.class);
    assertThat(injector.getInstance(new Key<com.google.common.base.Optional<String>>() {}).get())
        .isEqualTo("default");
    assertThat(injector.getInstance(new Key<Optional<Plain>>() {})).isEmpty();
  }

  static class Letter {
    final String text;

    @Inject
    Letter(@Assisted("to") String to, @Assisted("from") Provider<String> from, Plain plain)
        throws IOException {
      text = from.get() + ">" + to;
      if (to.isEmpty()) {
        throw new IOException();
      }
    }
  }

  interface Writer<T> {
    T write(String from, String to) throws IOException;
  }

  interface Letters extends Writer<Letter> {
    @Override
    Letter write(@Assisted("from") String from, @Assisted("to") String to) throws IOException;
  }

  @OnBoth
  void anAssistedFactoryMatchesLabelsAndThrowsWhatItDeclares(boolean tenon) throws IOException {
    Letters letters =
        create(
                tenon,
                new FactoryModuleBuilder().withLookups(MethodHandles.lookup()).build(Letters.class))
            .getInstance(Letters.class);
    assertThat(letters.write("a", "b").text).isEqualTo("a>b");
    assertThat(((Writer<Letter>) letters).write("a", "a").text).isEqualTo("a>a");
    assertThatThrownBy(() -> letters.write("a", "")).isInstanceOf(IOException.class);
  }

  static class Outer {
    @Inject Plain plain;
  }

  @OnBoth
  void listenersRunInGuicesOrder(boolean tenon) {
    List<String> calls = new ArrayList<>();
    Module module =
        binder -> {
          binder.bindListener(
              Matchers.only(TypeLiteral.get(Outer.class)),
              new TypeListener() {
                @Override
                public <I> void hear(TypeLiteral<I> type, TypeEncounter<I> encounter) {
                  Provider<Stage> stage = encounter.getProvider(Stage.class);
                  encounter.register(
                      (InjectionListener<I>) object -> calls.add("injected in " + stage.get()));
                  encounter.register((MembersInjector<I>) object -> calls.add("members"));
                }
              });
          binder.bindListener(
              binding ->
                  binding.getKey().getTypeLiteral().getRawType().getEnclosingClass()
                      == InjectorTest.class,
              new ProvisionListener() {
                @Override
                public <T> void onProvision(ProvisionInvocation<T> provision) {
                  calls.add(
                      "before "
                          + provision
                              .getBinding()
                              .getKey()
                              .getTypeLiteral()
                              .getRawType()
                              .getSimpleName());
                  calls.add("after " + provision.provision().getClass().getSimpleName());
                }
              });
        };
    create(tenon, module).getInstance(Outer.class);
    assertThat(calls)
        .containsExactly(
            "before Outer",
            "before Plain",
            "after Plain",
            "members",
            "injected in DEVELOPMENT",
            "after Outer");
  }

  @OnBoth
  void aModulesProviderWorksOnceTheInjectorExists(boolean tenon) {
    Injector injector =
        create(
            tenon,
            binder -> {
              Provider<Plain> plain = binder.getProvider(Plain.class);
              assertThatThrownBy(plain::get).isInstanceOf(IllegalStateException.class);
              binder.bind(Object.class).toProvider(plain);
            });
    assertThat(injector.getInstance(Object.class)).isInstanceOf(Plain.class);
  }

  @Singleton
  static class One {}

  @OnBoth
  void bindingsCanBeInspected(boolean tenon) {
    Injector injector = create(tenon, binder -> binder.bind(CharSequence.class).toInstance("a"));
    assertThat(injector.getBindings()).hasSize(4).containsKey(Key.get(Injector.class));
    assertThat(
            injector
                .findBindingsByType(TypeLiteral.get(CharSequence.class))
                .get(0)
                .getProvider()
                .get())
        .isEqualTo("a");
    assertThat(injector.getExistingBinding(Key.get(One.class))).isNull();
    assertThat(Scopes.isSingleton(injector.getBinding(One.class))).isTrue();
    assertThat(injector.getAllBindings()).containsKey(Key.get(One.class));
  }

  @OnBoth
  void aBindingHasTheInterfaceOfItsKind(boolean tenon) {
    Injector injector =
        create(
            tenon,
            binder -> {
              binder.bind(Object.class).to(One.class);
              binder.bind(String.class).toInstance("a");
              binder.bind(Outer.class);
            });

    assertThat(((LinkedKeyBinding<?>) injector.getBinding(Object.class)).getLinkedKey())
        .isEqualTo(Key.get(One.class));
    assertThat(Scopes.isSingleton(injector.getBinding(Object.class))).isTrue();
    assertThat(((InstanceBinding<?>) injector.getBinding(String.class)).getInstance())
        .isEqualTo("a");
    assertThat(injector.getBinding(Outer.class))
        .isEqualTo(injector.getBindings().get(Key.get(Outer.class)));
    assertThat(
            injector
                .getBinding(Outer.class)
                .acceptTargetVisitor(
                    new DefaultBindingTargetVisitor<Object, Object>() {
                      @Override
                      public Object visit(ConstructorBinding<?> binding) {
                        return binding.getDependencies().iterator().next().getKey();
                      }
                    }))
        .isEqualTo(Key.get(Plain.class));
  }

  @Singleton
  static class Registry {
    Plugin plugin;

    @Inject
    void load(Injector injector) {
      plugin = injector.getInstance(Plugin.class);
    }
  }

  static class Plugin {
    @Inject Registry registry;
  }

  @OnBoth
  void anInjectedMethodMayLookUpWhatNeedsItsObject(boolean tenon) {
    for (Module module : List.<Module>of(binder -> {}, binder -> binder.bind(Plugin.class))) {
      Registry registry = create(tenon, module).getInstance(Registry.class);

      assertThat(registry.plugin.registry).isSameAs(registry);
    }
  }

  @OnBoth
  void productionCreatesSingletonsAtOnce(boolean tenon) {
    Module failing =
        new AbstractModule() {
          @Provides
          @Singleton
          String text() throws IOException {
            throw new IOException("no disk");
          }
        };
    assertThatThrownBy(() -> tenon(tenon).apply(Stage.PRODUCTION, failing))
        .isInstanceOf(CreationException.class)
        .hasCauseInstanceOf(IOException.class);
    assertThat(tenon(tenon).apply(Stage.DEVELOPMENT, failing).getInstance(Stage.class))
        .isEqualTo(Stage.DEVELOPMENT);
  }

  private static BiFunction<Stage, Module, Injector> tenon(boolean tenon) {
    return tenon ? TenonGuice::createInjector : Guice::createInjector;
  }

  static class FinalField {
    @Inject
    @SuppressWarnings({"GuiceInjectOnFinalField", "UnnecessaryAssignment"})
    final Plain plain = new Plain();

    @Inject private One one;
  }

  @OnBoth
  void hotPlansSetPrivateAndFinalFields(boolean tenon) {
    Plain plain = new Plain();
    Injector injector = create(tenon, binder -> binder.bind(Plain.class).toInstance(plain));
    for (int i = 0; i < 2_000; i++) {
      assertThat(injector.getInstance(FinalField.class))
          .extracting("plain", "one")
          .containsExactly(plain, injector.getInstance(One.class));
    }
  }

  @OnBoth
  void hotPlansPassNullAndObjectsAlike(boolean tenon) {
    AtomicInteger calls = new AtomicInteger();
    Injector injector =
        create(
            tenon,
            binder -> {
              binder
                  .bind(Integer.class)
                  .toProvider(() -> calls.incrementAndGet() % 2 == 0 ? calls.get() : null);
              OptionalBinder.newOptionalBinder(binder, Integer.class);
            });

    for (int i = 1; i <= 2_000; i++) {
      assertThat(injector.getInstance(new Key<Optional<Integer>>() {}))
          .isEqualTo(i % 2 == 0 ? Optional.of(i) : Optional.empty());
    }
  }

  @Singleton
  static class Left {
    @Inject Right right;

    @Inject
    Left(CyclicBarrier both) throws Exception {
      both.await();
    }
  }

  @Singleton
  static class Right {
    @Inject Left left;

    @Inject
    Right(CyclicBarrier both) throws Exception {
      both.await();
    }
  }

  @Test
  void twoThreadsMayEnterACycleAtBothEnds() throws Exception {
    Injector injector =
        TenonGuice.createInjector(
            binder -> binder.bind(CyclicBarrier.class).toInstance(new CyclicBarrier(2)));
    FutureTask<Left> left = new FutureTask<>(() -> injector.getInstance(Left.class));
    new Thread(left).start();
    Right right = injector.getInstance(Right.class);
    assertThat(right.left).isSameAs(left.get());
    assertThat(right.left.right).isSameAs(right);
  }

  static Stream<Module> unsupported() {
    return Stream.of(
        binder -> binder.bindInterceptor(Matchers.any(), Matchers.any(), call -> null),
        binder -> binder.newPrivateBinder().bind(Plain.class));
  }

  @ParameterizedTest
  @MethodSource("unsupported")
  void whatIsLeftOutIsRefusedWithItsLine(Module module) {
    assertThatThrownBy(() -> TenonGuice.createInjector(module))
        .isInstanceOf(CreationException.class)
        .hasMessageContainingAll("Tenon does not support", "InjectorTest.java:");
  }

  @Test
  void aServletModuleIsRefusedWithItsName() {
    assertThatThrownBy(() -> TenonGuice.createInjector(new ServletModule() {}))
        .isInstanceOf(CreationException.class)
        .hasMessageContainingAll("Tenon does not support Guice's ServletModule", "InjectorTest");
  }

  @Test
  void aChildInjectorIsRefusedWithItsLine() {
    assertThatThrownBy(() -> TenonGuice.createInjector().createChildInjector())
        .hasMessageContainingAll("child injectors", "InjectorTest.java:");
  }
}
