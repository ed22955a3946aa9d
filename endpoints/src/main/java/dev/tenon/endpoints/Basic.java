package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects the {@link Credentials} of an {@code Authorization: Basic} header, unverified. Without
 * one the request gets 401, unless the type is an {@code Optional}; with a malformed one it always
 * does.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface Basic {
  /** The realm to name in the challenge. */
  String realm() default "api";
}
