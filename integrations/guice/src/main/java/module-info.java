/** Runs unchanged Guice modules on Tenon. */
// Guice and Guava have names, and no descriptors.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.tenon.guice {
  requires transitive com.google.guice;
  requires transitive dev.tenon;
  requires com.google.common;
  requires java.logging;
  requires static com.google.guice.extensions.assistedinject;
  requires static org.jspecify;

  exports dev.tenon.guice;

  opens dev.tenon.guice.internal to
      dev.tenon;
}
