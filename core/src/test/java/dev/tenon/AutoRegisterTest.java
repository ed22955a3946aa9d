package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is served without a registration of its own: classes on demand, views and null. */
class AutoRegisterTest extends PluginFixture {
  @ParameterizedTest
  @ValueSource(strings = {"dev", "dev.tenon"})
  void whatIsNeededIsRegisteredAsByAdd(String name) {
    var hooked = new ArrayList<String>();
    Container container =
        Container.builder()
            .add(A.class)
            .autoRegister("other", name)
            .onRegistration(registration -> hooked.add(registration.key().toString()))
            .build();
    assertThat(hooked).containsExactlyInAnyOrder("A", "B", "C", "Box<C>");
    assertThat(container.graph().toMermaid())
        .contains("B (scoped)", "C (singleton)", "Box#60;C#62; (transient)");
    container.inScope(
        scope -> assertThat(scope.get(A.class).box().get().content()).isSameAs(scope.get(C.class)));
    assertThatThrownBy(() -> container.get(Maybe.class))
        .hasMessageContaining("Nothing is registered");
    C fake = new C();
    assertThat(
            container.toBuilder()
                .overrideInstance(C.class, fake)
                .build()
                .openScope()
                .get(A.class)
                .b()
                .c())
        .isSameAs(fake);
  }

  record Picky(@Named("x") C named, Plugin face, StringBuilder ofJdk) {}

  @Test
  void outsideThePackagesEveryMissingClassIsListed() {
    assertThatThrownBy(Container.builder().add(A.class).autoRegister("dev.ten")::build)
        .hasMessageContainingAll(
            "3 problems",
            "A → B → C",
            "B (not registered either)",
            "Nothing is registered for Box<C>",
            "autoRegister(\"dev.tenon\")");
  }

  @Test
  void qualifiedKeysInterfacesAndClassesOfTheJdkAreSkipped() {
    assertThatThrownBy(Container.builder().add(Picky.class).autoRegister("dev", "java")::build)
        .hasMessageContaining("3 problems")
        .hasMessageNotContaining("autoRegister");
  }

  @Test
  void aWildcardIsNotAPackage() {
    assertThatThrownBy(() -> Container.builder().autoRegister("dev.*"))
        .hasMessageContaining("not the name of a package");
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Marker {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Nullable {}
  }

  static class Maybe {
    @jakarta.inject.Inject @Marker.Nullable C field;
    final Optional<C> optional;
    final C onType;
    final Provider<C> provider;

    Maybe(Optional<C> optional, @Nullable C onType, @Nullable Provider<C> provider) {
      this.optional = optional;
      this.onType = onType;
      this.provider = provider;
    }
  }

  @SuppressWarnings("NullablePrimitive")
  record Primitive(@Marker.Nullable int number) {}

  @Test
  void anOptionalOrNullablePointIsNoNeedButSeesWhatOthersNeed() {
    for (Internals.Tier tier : Internals.Tier.values()) {
      Container alone = tier.builder().autoRegister("dev").add(Maybe.class).build();
      assertThat(alone.get(Maybe.class))
          .extracting("optional", "onType", "provider", "field")
          .containsExactly(Optional.empty(), null, null, null);
      Container shared = alone.toBuilder().add(A.class).build();
      Maybe maybe = shared.get(Maybe.class);
      assertThat(List.of(maybe.optional.get(), maybe.onType, maybe.provider.get(), maybe.field))
          .containsOnly(shared.get(C.class));
      assertThat(shared.graph().find(Key.of(Maybe.class)).get().dependencies()).hasSize(4);
    }
  }

  @Test
  void aPrimitiveIsRequiredEvenIfMarkedNullable() {
    assertThatThrownBy(Container.builder().add(Primitive.class)::build)
        .hasMessageContaining("Nothing is registered for Integer");
  }

  record Growing<T>(Growing<List<T>> next) {}

  record Seed(Growing<C> growing) {}

  @Test
  void aTypeThatGrowsWithoutEndIsRefused() {
    assertThatThrownBy(Container.builder().autoRegister("dev").add(Seed.class)::build)
        .hasMessageContainingAll("1 problem", "expands without end");
  }

  interface Mailer {}

  static class SmtpMailer implements Mailer {}

  static class FakeMailer extends SmtpMailer {}

  static class LoggingMailer extends SmtpMailer {
    LoggingMailer(SmtpMailer unused) {}
  }

  record Signup(Mailer mailer, Optional<SmtpMailer> direct) {}

  @Test
  void anOverrideOrDecoratorOfAClassThatNothingNeedsIsRefused() {
    ContainerBuilder app =
        Container.builder()
            .autoRegister("dev")
            .addSingleton(Mailer.class, SmtpMailer.class)
            .add(Signup.class);

    assertThatThrownBy(app.copy().override(SmtpMailer.class, FakeMailer.class)::build)
        .hasMessageContainingAll("1 problem", "SmtpMailer is overridden", "no service requires it");
    assertThatThrownBy(
            app.copy()
                    .overrideAll(
                        Container.builder().addInstance(SmtpMailer.class, new FakeMailer()))
                ::build)
        .hasMessageContaining("SmtpMailer is overridden");
    assertThatThrownBy(app.copy().decorate(SmtpMailer.class, LoggingMailer.class)::build)
        .hasMessageContainingAll("1 problem", "SmtpMailer is decorated");

    app.alias(Mailer.class, SmtpMailer.class).override(SmtpMailer.class, FakeMailer.class);
    assertThat(app.build().get(Signup.class).mailer()).isInstanceOf(FakeMailer.class);
    assertThat(
            app.decorate(SmtpMailer.class, LoggingMailer.class).build().get(Signup.class).mailer())
        .isInstanceOf(LoggingMailer.class);
  }

  record Limits(int port, List<String> hosts) {}

  record Tenant(String name) {}

  record Server(Limits limits, Tenant tenant) {}

  @Test
  void aForgottenRecordOfValuesIsNamedInPlaceOfItsValues() {
    ContainerBuilder builder = Container.builder().add(Server.class);
    for (ContainerBuilder each : List.of(builder, builder.copy().autoRegister("dev"))) {
      assertThatThrownBy(each::build)
          .hasMessageContainingAll(
              "2 problems",
              "Nothing is registered for Limits",
              "Server → Tenant",
              "addSettings",
              "addScopeInput")
          .hasMessageNotContainingAny("Integer", "String");
    }
  }

  record Newsletter(SmtpMailer mailer) {}

  record Campaign(Newsletter newsletter) {}

  @Test
  void aClassThatAnotherOverrideCutsOffMayBeOverriddenOrDecorated() {
    SmtpMailer fake = new FakeMailer();
    ContainerBuilder app =
        Container.builder()
            .autoRegister("dev")
            .add(Campaign.class)
            .overrideInstance(Newsletter.class, new Newsletter(fake));

    assertThat(app.copy().overrideInstance(SmtpMailer.class, fake).build().get(SmtpMailer.class))
        .isSameAs(fake);
    assertThat(
            app.decorate(SmtpMailer.class, LoggingMailer.class)
                .build()
                .get(Campaign.class)
                .newsletter
                .mailer)
        .isSameAs(fake);
  }
}
