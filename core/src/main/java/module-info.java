/** Dependency injection with three lifetimes and two-phase teardown. */
// The modules named below are built after this one, and Kotlin's library has no descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module dev.tenon {
  requires transitive jakarta.inject;
  requires static java.logging;
  requires static kotlin.metadata.jvm;
  requires static kotlin.stdlib;
  requires static org.jspecify;

  exports dev.tenon;
  exports dev.tenon.internal.support to
      dev.tenon.servlet,
      dev.tenon.endpoints,
      dev.tenon.jetty,
      dev.tenon.testing,
      dev.tenon.guice,
      dev.tenon.persistence,
      dev.tenon.opentelemetry;
  exports dev.tenon.internal.bytecode to
      dev.tenon.persistence;
}
