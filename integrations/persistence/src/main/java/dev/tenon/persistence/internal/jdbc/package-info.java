/** A scope's transactions, and the views of JDBC through which all of their SQL goes. */
@NullMarked
package dev.tenon.persistence.internal.jdbc;

import org.jspecify.annotations.NullMarked;
