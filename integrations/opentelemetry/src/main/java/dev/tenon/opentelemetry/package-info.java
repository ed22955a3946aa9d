/** Traces and metrics: see {@link dev.tenon.opentelemetry.OpenTelemetryModule}. */
@NullMarked
package dev.tenon.opentelemetry;

import org.jspecify.annotations.NullMarked;
