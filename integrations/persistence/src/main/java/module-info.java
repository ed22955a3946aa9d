/** One JDBC or JPA transaction for each scope. */
module dev.tenon.persistence {
  requires transitive dev.tenon;
  requires transitive java.sql;
  requires static jakarta.persistence;
  requires static org.jspecify;

  exports dev.tenon.persistence;
}
