/** One JDBC or JPA transaction for each scope. */
// Hibernate has no descriptor.
@SuppressWarnings("requires-automatic")
module dev.tenon.persistence {
  requires transitive dev.tenon;
  requires transitive java.sql;
  requires static jakarta.persistence;
  requires static org.eclipse.persistence.core;
  requires static org.hibernate.orm.core;
  requires static org.jspecify;

  exports dev.tenon.persistence;
}
