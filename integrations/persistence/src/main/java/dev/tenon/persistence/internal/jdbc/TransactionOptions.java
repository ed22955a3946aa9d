package dev.tenon.persistence.internal.jdbc;

import org.jspecify.annotations.Nullable;

/**
 * The settings that a module gives each transaction.
 *
 * @param isolation null for the pool's own level
 */
public record TransactionOptions(@Nullable Integer isolation, boolean readOnly) {
  public static final String CONFLICT =
      "JdbcModule and JpaModule share one transaction on one DataSource, but differ in isolation or readOnly.\nGive both the same options, or one of them a qualifier.";
}
