/** Server spans, request metrics and context propagation for Tenon. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.tenon.opentelemetry {
  requires transitive dev.tenon.endpoints;
  requires transitive io.opentelemetry.api;
  requires io.opentelemetry.context;
  requires io.opentelemetry.instrumentation_api;
  requires static org.jspecify;

  exports dev.tenon.opentelemetry;
}
