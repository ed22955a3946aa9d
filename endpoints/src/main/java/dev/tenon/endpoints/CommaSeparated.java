package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has each value of a {@code List} or {@code Set} split at commas, so that {@code ids=1,2} means
 * {@code ids=1&ids=2}. Spaces around an item, and empty items, are dropped. No item can hold a
 * comma, escaped or not. On any other type it is a wiring error.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface CommaSeparated {}
