package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects a cookie's value, by the rules of {@link Query}. Of two cookies with one name, the first
 * counts.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface Cookie {
  /** The name in the request; by default that of the parameter or field. */
  String value() default "";
}
