/** Dependency injection with three lifetimes and two-phase teardown. */
module dev.tenon {
  requires transitive jakarta.inject;
  requires static org.jspecify;

  exports dev.tenon;
}
