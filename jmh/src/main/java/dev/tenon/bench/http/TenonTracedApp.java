package dev.tenon.bench.http;

import dev.tenon.ContainerBuilder;
import dev.tenon.endpoints.server.Endpoints;
import dev.tenon.opentelemetry.OpenTelemetryModule;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricReader;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;

/** Tenon with OpenTelemetry's SDK, which samples and measures every request, and sends nothing. */
final class TenonTracedApp extends TenonApp {
  final InMemoryMetricReader metrics = InMemoryMetricReader.create();

  @Override
  void customize(ContainerBuilder builder, Endpoints endpoints) {
    builder.install(
        new OpenTelemetryModule(
            OpenTelemetrySdk.builder()
                .setPropagators(ContextPropagators.create(W3CTraceContextPropagator.getInstance()))
                .setTracerProvider(
                    SdkTracerProvider.builder()
                        .addSpanProcessor(
                            BatchSpanProcessor.builder(SpanExporter.composite()).build())
                        .build())
                .setMeterProvider(SdkMeterProvider.builder().registerMetricReader(metrics).build())
                .build()));
  }
}
