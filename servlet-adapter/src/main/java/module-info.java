/** Binds one Tenon scope to each servlet request. */
module dev.tenon.servlet {
  requires transitive dev.tenon;
  requires transitive jakarta.servlet;
  requires static org.jspecify;

  exports dev.tenon.servlet;
}
