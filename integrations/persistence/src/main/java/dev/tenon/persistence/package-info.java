/**
 * One transaction for each scope: see {@link dev.tenon.persistence.JdbcModule} and {@link
 * dev.tenon.persistence.JpaModule}.
 */
@NullMarked
package dev.tenon.persistence;

import org.jspecify.annotations.NullMarked;
