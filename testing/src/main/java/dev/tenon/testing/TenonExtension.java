package dev.tenon.testing;

import static java.util.Objects.requireNonNull;

import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.internal.support.Versions;
import dev.tenon.jetty.TenonServer;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Gives each test its own container and scope. Immutable, so tests can run in parallel.
 *
 * <pre>{@code
 * @RegisterExtension static final TenonExtension APP = TenonExtension.of(App.services());
 * }</pre>
 *
 * <p>A test method, and its {@code @BeforeEach} and {@code @AfterEach} methods, may take any
 * service, the {@link dev.tenon.Scope}, which is current, the {@link dev.tenon.Container}, and a
 * {@link TestClient}, which has the container served on a free port. {@code @Inject} fields get
 * services too, and {@link Replace} fields override them. Where a test has several extensions, the
 * innermost one that has a service gives it. Afterwards the scope is failed, and so rolled back,
 * unless the test has {@link Commit}; then the container is closed. Requests have scopes of their
 * own, which commit as usual.
 */
public final class TenonExtension
    implements ParameterResolver,
        InvocationInterceptor,
        BeforeAllCallback,
        BeforeEachCallback,
        AfterEachCallback,
        AfterAllCallback {
  private static final ExtensionContext.Namespace FIXTURES =
      ExtensionContext.Namespace.create(TenonExtension.class);

  private static final ExtensionContext.Namespace SHARED =
      ExtensionContext.Namespace.create(SharedSingletons.class);

  private final ContainerBuilder services;
  private final List<Consumer<TenonServer.Builder>> serverSettings;

  private final List<Key<?>> sharedKeys;

  private TenonExtension(
      ContainerBuilder services,
      List<Consumer<TenonServer.Builder>> serverSettings,
      List<Key<?>> sharedKeys) {
    this.services = services;
    this.serverSettings = serverSettings;
    this.sharedKeys = sharedKeys;
  }

  /**
   * Returns an extension for what {@code services} holds now. The containers that it builds share
   * the registered instances and module objects, and nothing else.
   */
  public static TenonExtension of(ContainerBuilder services) {
    Versions.require(
        "JUnit 5.10",
        "org.junit.jupiter.api.extension.AnnotatedElementContext",
        TenonExtension.class);
    return new TenonExtension(requireNonNull(services, "services").copy(), List.of(), List.of());
  }

  /**
   * Returns an extension that also applies these settings, such as CORS, to the server of each HTTP
   * test. The host and the port stay its own.
   */
  public TenonExtension server(Consumer<TenonServer.Builder> settings) {
    return new TenonExtension(
        services,
        Stream.concat(serverSettings.stream(), Stream.of(requireNonNull(settings, "settings")))
            .toList(),
        sharedKeys);
  }

  /** Returns an extension whose tests also share this singleton, as {@link #share(Key)} does. */
  public TenonExtension share(Class<?> singleton) {
    return share(Key.of(singleton));
  }

  /**
   * Returns an extension whose tests also share this singleton, and all that it depends on. They
   * are created once for the class that has the extension in a static field, and closed after its
   * last test. Its constructor and its {@code @BeforeAll} and {@code @AfterAll} methods may take
   * them. A test that replaces what a shared singleton depends on fails.
   */
  public TenonExtension share(Key<?> singleton) {
    return new TenonExtension(
        services,
        serverSettings,
        Stream.<Key<?>>concat(
                sharedKeys.stream(), Stream.of(requireNonNull(singleton, "singleton")))
            .toList());
  }

  /** For JUnit: prepares the shared singletons, and creates none yet. */
  @Override
  public void beforeAll(ExtensionContext context) {
    if (!sharedKeys.isEmpty() && context.getStore(SHARED).get(this) == null) {
      context.getStore(SHARED).put(this, new SharedSingletons(services.copy(), sharedKeys));
    }
  }

  /** For JUnit: closes the shared singletons. */
  @Override
  public void afterAll(ExtensionContext context) {
    // Unlike get, this does not look in an enclosing class's store.
    SharedSingletons shared = context.getStore(SHARED).remove(this, SharedSingletons.class);
    if (shared != null) {
      shared.stop();
    }
  }

  private @Nullable SharedSingletons shared(ExtensionContext context) {
    SharedSingletons shared = context.getStore(SHARED).get(this, SharedSingletons.class);
    if (shared == null && !sharedKeys.isEmpty()) {
      throw new ExtensionConfigurationException(
          "Only a static TenonExtension can share singletons. Make its field static.");
    }
    return shared;
  }

  /** For JUnit: joins the test's extensions. JUnit calls the outermost first. */
  @Override
  public void beforeEach(ExtensionContext context) {
    context
        .getStore(FIXTURES)
        .put(
            Innermost.class,
            new Innermost(this, context.getStore(FIXTURES).get(Innermost.class, Innermost.class)));
  }

  /** The extensions of one test. */
  private record Innermost(TenonExtension extension, @Nullable Innermost outer) {}

  /** Returns the innermost of the test's extensions that passes the test, or null. */
  private static @Nullable TenonExtension innermost(
      ExtensionContext context, Predicate<TenonExtension> test) {
    Innermost next = context.getStore(FIXTURES).get(Innermost.class, Innermost.class);
    while (next != null && !test.test(next.extension)) {
      next = next.outer;
    }
    return next == null ? null : next.extension;
  }

  /** For JUnit: whether the parameter is one of those that the class's description lists. */
  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    if (!TestParameters.mayBeService(parameter, context)) {
      return false;
    }
    Key<?> key = TestParameters.key(parameter);
    if (TestParameters.belongsToOneTest(parameter, context)) {
      return innermost(context, extension -> extension.has(key, context)) == this;
    }
    if (sharedKeys.contains(key)) {
      return true;
    }
    TestParameters.refuseOutsideTest(parameter, services.isRegistered(key), context);
    return false;
  }

  private boolean has(Key<?> key, ExtensionContext context) {
    return TestParameters.isOwn(key) || fixture(context).has(key);
  }

  /** For JUnit: resolves the parameter in the test's scope. */
  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Key<?> key = TestParameters.key(parameter);
    return TestParameters.belongsToOneTest(parameter, context)
        ? fixture(context).get(key)
        : requireNonNull(shared(context)).get(key);
  }

  private TestFixture fixture(ExtensionContext context) {
    TestFixture fixture = started(context);
    if (fixture == null) {
      fixture = TestFixture.open(services.copy(), serverSettings, shared(context), context);
      context.getStore(FIXTURES).put(this, fixture);
    }
    return fixture;
  }

  /**
   * Fills the fields that are still null. Before the test itself, one that is no service may yet be
   * set by other means.
   */
  private void injectFields(ExtensionContext context, boolean isLastChance) {
    if (innermost(context, extension -> true) != this) {
      return;
    }
    if (isLastChance) {
      InjectedField.refuseMethods(context.getRequiredTestClass());
    } else if (ReplacedField.anyUnset(context)) {
      // A @BeforeEach method has yet to set it, and the container needs its value.
      return;
    }
    for (InjectedField field : InjectedField.unsetIn(context)) {
      TenonExtension source =
          innermost(context, extension -> extension.has(field.service(), context));
      if (source != null) {
        source.fixture(context).inject(field);
      } else if (field.isOptional()) {
        fixture(context).inject(field);
      } else if (isLastChance) {
        field.refuseUnset();
      }
    }
  }

  private @Nullable TestFixture started(ExtensionContext context) {
    return context.getStore(FIXTURES).get(this, TestFixture.class);
  }

  /** For JUnit: commits or rolls back, and closes the scope, the server and the container. */
  @Override
  public void afterEach(ExtensionContext context) {
    TestFixture fixture = context.getStore(FIXTURES).remove(this, TestFixture.class);
    if (fixture != null) {
      fixture.end(context);
    }
  }

  // Around each call, since JUnit may run them on different threads.
  private <T extends @Nullable Object> T inScope(Invocation<T> call, ExtensionContext context)
      throws Throwable {
    TestFixture fixture = started(context);
    if (fixture == null) {
      return call.proceed();
    }
    try (var current = fixture.activate()) {
      return call.proceed();
    }
  }

  /** For JUnit: makes the test's scope current. */
  @Override
  public void interceptBeforeEachMethod(
      Invocation<@Nullable Void> call,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    injectFields(context, /* isLastChance= */ false);
    inScope(call, context);
  }

  /** For JUnit: makes the test's scope current. */
  @Override
  public void interceptTestMethod(
      Invocation<@Nullable Void> call,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    injectFields(context, /* isLastChance= */ true);
    inScope(call, context);
  }

  /** For JUnit: makes the test's scope current. */
  @Override
  public void interceptTestTemplateMethod(
      Invocation<@Nullable Void> call,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    injectFields(context, /* isLastChance= */ true);
    inScope(call, context);
  }

  /** For JUnit: makes the test's scope current. */
  @Override
  public <T extends @Nullable Object> T interceptTestFactoryMethod(
      Invocation<T> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    injectFields(context, /* isLastChance= */ true);
    return inScope(call, context);
  }

  /** For JUnit: makes the scope of the test's factory current. */
  @Override
  public void interceptDynamicTest(
      Invocation<@Nullable Void> call, DynamicTestInvocationContext test, ExtensionContext context)
      throws Throwable {
    inScope(call, context);
  }

  /** For JUnit: makes the test's scope current. */
  @Override
  public void interceptAfterEachMethod(
      Invocation<@Nullable Void> call,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    inScope(call, context);
  }
}
