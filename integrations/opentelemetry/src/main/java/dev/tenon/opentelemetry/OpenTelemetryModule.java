package dev.tenon.opentelemetry;

import static java.util.Objects.requireNonNull;

import dev.tenon.ActivationListener;
import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.Scope;
import dev.tenon.internal.support.FilteredRequest;
import dev.tenon.internal.support.ModuleSetting;
import dev.tenon.internal.support.ScopeDetails;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.context.Context;
import io.opentelemetry.instrumentation.api.instrumenter.Instrumenter;
import io.opentelemetry.instrumentation.api.semconv.http.HttpServerAttributesExtractor;
import io.opentelemetry.instrumentation.api.semconv.http.HttpServerMetrics;
import io.opentelemetry.instrumentation.api.semconv.http.HttpServerRoute;
import io.opentelemetry.instrumentation.api.semconv.http.HttpSpanNameExtractor;
import io.opentelemetry.instrumentation.api.semconv.http.HttpSpanStatusExtractor;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;

/**
 * Gives each request a server span and an {@code http.server.request.duration} measurement, by
 * OpenTelemetry's semantic conventions. The span continues the caller's trace, and is current
 * wherever the request's scope is, and in its background tasks. Any other scope keeps the context
 * in which it first became current.
 *
 * <p>Where the Java agent has started the server span, that span gets the route, and no second one
 * is started. In either span, the value of each {@link dev.tenon.endpoints.ApiKey} in the query is
 * {@code REDACTED}.
 *
 * <p>A second module must have the same {@code OpenTelemetry}, and then adds nothing.
 */
public final class OpenTelemetryModule implements ContainerModule {
  private static final String SETTING = "OpenTelemetryModule";

  private final OpenTelemetry openTelemetry;
  private final UrlRedactor redactor = new UrlRedactor();
  private final Instrumenter<TracedRequest, Integer> instrumenter;

  /**
   * Creates a module that reports to {@code openTelemetry}. With the Java agent, pass {@code
   * GlobalOpenTelemetry.get()}.
   */
  public OpenTelemetryModule(OpenTelemetry openTelemetry) {
    this.openTelemetry = requireNonNull(openTelemetry, "openTelemetry");
    RequestAttributes attributes = new RequestAttributes();
    instrumenter =
        Instrumenter.<TracedRequest, Integer>builder(
                openTelemetry, "dev.tenon", HttpSpanNameExtractor.create(attributes))
            .setSpanStatusExtractor(HttpSpanStatusExtractor.create(attributes))
            .addAttributesExtractor(HttpServerAttributesExtractor.create(attributes))
            .addContextCustomizer(HttpServerRoute.create(attributes))
            .addOperationMetrics(HttpServerMetrics.get())
            .buildServerInstrumenter(attributes);
  }

  /** Adds an {@link ActivationListener}. */
  @SuppressWarnings("MustBeClosedChecker") // Tenon closes the activation.
  @Override
  public void configure(ContainerBuilder builder) {
    if (!ModuleSetting.put(
        builder,
        SETTING,
        openTelemetry,
        "Two OpenTelemetryModules report to different OpenTelemetry instances. Install one, and give its SDK both exporters.")) {
      return;
    }
    builder.onGraph(
        graph -> {
          redactor.addKeysOf(graph);
          return List.of();
        });
    builder.onActivation(
        scope -> {
          Context context = contextOf(scope);
          return () -> context.makeCurrent()::close;
        });
  }

  private Context contextOf(Scope scope) {
    HttpServletRequest request = ((ScopeDetails) scope).inputOrNull(HttpServletRequest.class);
    if (request != null
        && request.getDispatcherType() == DispatcherType.REQUEST
        && request.getAttribute(FilteredRequest.ATTRIBUTE) instanceof FilteredRequest filtered
        // A test's module takes the place of the application's through overrideAll.
        && ModuleSetting.holds(scope, SETTING, openTelemetry)) {
      TracedRequest traced = new TracedRequest(request, instrumenter, redactor);
      Context context = traced.start();
      filtered.observe(traced);
      return context;
    }
    return Context.current();
  }
}
