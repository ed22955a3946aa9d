package dev.tenon.testing;

import static java.util.Objects.requireNonNull;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.jetty.TenonServer;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Holds one test's application and scope. */
final class TestFixture {
  private final TestApplication application;
  private final List<ReplacedField> replacements;
  private final Scope scope;

  private TestFixture(TestApplication application, List<ReplacedField> replacements) {
    this.application = application;
    this.replacements = replacements;
    // JUnit may run a test on another thread than its callbacks.
    this.scope = application.container().openScope().share();
  }

  static TestFixture open(
      ContainerBuilder services,
      List<Consumer<TenonServer.Builder>> serverSettings,
      ExtensionContext test) {
    List<ReplacedField> replacements = ReplacedField.allOf(test);
    replacements.forEach(replacement -> replacement.applyTo(services));
    return new TestFixture(
        TestParameters.needsClient(test)
            ? TestApplication.serve(services, serverSettings)
            : TestApplication.build(services),
        replacements);
  }

  boolean has(Key<?> key) {
    return application.container().graph().find(key).isPresent();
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

  Scope.Activation activate() {
    replacements.forEach(ReplacedField::checkUnchanged);
    return scope.activate();
  }

  void end(ExtensionContext test) {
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
