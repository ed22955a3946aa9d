package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects a query parameter. It is required unless it is an {@code Optional}, a {@code List} or
 * {@code Set} (of each occurrence, also as {@code name[]} or {@code name[0]}), is marked
 * {@code @Nullable}, or has a {@link Default}. The type may be a string, number, boolean, enum,
 * {@code UUID}, ISO-8601 {@code java.time} value, or have a converter. Jakarta Validation
 * constraints on it are checked.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface Query {
  /** The name in the request; by default that of the parameter or field. */
  String value() default "";
}
