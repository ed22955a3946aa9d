package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Injects a request header, in any letter case, by the rules of {@link Query}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface Header {
  /**
   * The header's name; by default {@code x-token} for a parameter or field named {@code xToken}.
   */
  String value() default "";
}
