package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects an API key as a {@code String}, unverified. Without one the request gets 401, unless the
 * type is {@code Optional<String>}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface ApiKey {
  /** The name of the header, query parameter or cookie. */
  String value();

  /** Where the key is sent. */
  In in() default In.HEADER;

  /** A part of a request. */
  enum In {
    /** A header. */
    HEADER,
    /** A query parameter. */
    QUERY,
    /** A cookie. */
    COOKIE
  }
}
