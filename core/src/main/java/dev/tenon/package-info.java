/**
 * Dependency injection with singleton, scoped and transient lifetimes. Start at {@link
 * dev.tenon.Container#builder()}.
 *
 * <p>A null argument is a {@link java.lang.NullPointerException} unless the parameter is marked
 * nullable. Only interfaces marked {@link java.lang.FunctionalInterface} are for users to
 * implement; the others may gain methods.
 */
@NullMarked
package dev.tenon;

import org.jspecify.annotations.NullMarked;
