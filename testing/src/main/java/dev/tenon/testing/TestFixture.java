package dev.tenon.testing;

import static java.util.Objects.requireNonNull;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.internal.support.ContainerDetails;
import dev.tenon.internal.support.TrustedCaller;
import dev.tenon.jetty.TenonServer;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Holds one test's application and scope. */
final class TestFixture {
  private final TestApplication application;
  private final List<ReplacedField> replacements;
  private final Scope scope;
  private final List<InjectedField> injected = new ArrayList<>();

  private TestFixture(TestApplication application, List<ReplacedField> replacements) {
    this.application = application;
    this.replacements = replacements;
    // JUnit may run a test on another thread than its callbacks.
    this.scope = application.container().openScope().share();
    if (has(Key.of(TrustedCaller.class))) {
      scope.set(TrustedCaller.class, TrustedCaller.TEST);
    }
  }

  static TestFixture open(
      ContainerBuilder services,
      List<Consumer<TenonServer.Builder>> serverSettings,
      @Nullable SharedSingletons shared,
      ExtensionContext test) {
    List<ReplacedField> replacements = ReplacedField.allOf(test);
    if (shared != null) {
      shared.applyTo(services, replacements);
    }
    replacements.forEach(replacement -> replacement.applyTo(services));
    return new TestFixture(
        TestParameters.needsClient(test)
            ? TestApplication.serve(services, serverSettings)
            : TestApplication.build(services),
        replacements);
  }

  boolean has(Key<?> key) {
    return ((ContainerDetails) application.container()).provides(key);
  }

  Object get(Key<?> key) {
    if (key.rawType() == Scope.class) {
      return scope;
    }
    if (key.rawType() == Container.class) {
      return application.container();
    }
    if (key.rawType() == TestClient.class) {
      return TestClient.of(requireNonNull(application.uri()));
    }
    try (var current = activate()) {
      return scope.get(key);
    }
  }

  void inject(InjectedField field) {
    Key<?> key = field.service();
    if (field.isOptional()) {
      field.set(TestParameters.isOwn(key) || has(key) ? Optional.of(get(key)) : Optional.empty());
    } else {
      field.set(field.isProvider() ? (Provider<Object>) () -> get(key) : get(key));
    }
    injected.add(field);
  }

  Scope.Activation activate() {
    replacements.forEach(ReplacedField::checkUnchanged);
    return scope.activate();
  }

  void end(ExtensionContext test) {
    injected.forEach(InjectedField::clear);
    try (application;
        scope;
        var current = scope.activate()) {
      Throwable failure = test.getExecutionException().orElse(null);
      if (failure == null && asksToCommit(test)) {
        scope.complete();
      } else {
        scope.fail(failure != null ? failure : new RuntimeException("The test has no @Commit."));
      }
    }
  }

  private static boolean asksToCommit(ExtensionContext context) {
    return AnnotationSupport.isAnnotated(context.getElement(), Commit.class)
        || context.getParent().filter(TestFixture::asksToCommit).isPresent();
  }
}
