/** Has a JPA provider work on the connection of a scope's transaction. */
@NullMarked
package dev.tenon.persistence.internal.jpa;

import org.jspecify.annotations.NullMarked;
