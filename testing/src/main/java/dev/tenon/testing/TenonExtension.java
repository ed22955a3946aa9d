package dev.tenon.testing;

import static java.util.Objects.requireNonNull;

import dev.tenon.ContainerBuilder;
import dev.tenon.jetty.TenonServer;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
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
 * {@link TestClient}, which has the container served on a free port. {@link Replace} fields
 * override services. Afterwards the scope is failed, and so rolled back, unless the test has {@link
 * Commit}; then the container is closed. Requests have scopes of their own, which commit as usual.
 */
public final class TenonExtension
    implements ParameterResolver, InvocationInterceptor, AfterEachCallback {
  private static final ExtensionContext.Namespace FIXTURES =
      ExtensionContext.Namespace.create(TenonExtension.class);

  private final ContainerBuilder services;
  private final List<Consumer<TenonServer.Builder>> serverSettings;

  private TenonExtension(
      ContainerBuilder services, List<Consumer<TenonServer.Builder>> serverSettings) {
    this.services = services;
    this.serverSettings = serverSettings;
  }

  /**
   * Returns an extension for what {@code services} holds now. The containers that it builds share
   * the registered instances and module objects, and nothing else.
   */
  public static TenonExtension of(ContainerBuilder services) {
    return new TenonExtension(requireNonNull(services, "services").copy(), List.of());
  }

  /**
   * Returns an extension that also applies these settings, such as CORS, to the server of each HTTP
   * test. The host and the port stay its own.
   */
  public TenonExtension server(Consumer<TenonServer.Builder> settings) {
    return new TenonExtension(
        services,
        Stream.concat(serverSettings.stream(), Stream.of(requireNonNull(settings, "settings")))
            .toList());
  }

  /** For JUnit: whether the parameter is one of those that the class's description lists. */
  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return TestParameters.isOwn(parameter, context)
        || (TestParameters.mayBeService(parameter, context)
            && fixture(context).has(TestParameters.key(parameter)));
  }

  /** For JUnit: resolves the parameter in the test's scope. */
  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return fixture(context).get(TestParameters.key(parameter));
  }

  private TestFixture fixture(ExtensionContext context) {
    TestFixture fixture = started(context);
    if (fixture == null) {
      fixture = TestFixture.open(services.copy(), serverSettings, context);
      context.getStore(FIXTURES).put(this, fixture);
    }
    return fixture;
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
    inScope(call, context);
  }

  /** For JUnit: makes the test's scope current. */
  @Override
  public void interceptTestMethod(
      Invocation<@Nullable Void> call,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    inScope(call, context);
  }

  /** For JUnit: makes the test's scope current. */
  @Override
  public void interceptTestTemplateMethod(
      Invocation<@Nullable Void> call,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    inScope(call, context);
  }

  /** For JUnit: makes the test's scope current. */
  @Override
  public <T extends @Nullable Object> T interceptTestFactoryMethod(
      Invocation<T> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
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
