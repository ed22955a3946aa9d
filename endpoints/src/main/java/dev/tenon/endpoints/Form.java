package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects a field of a URL-encoded or multipart form, by the rules of {@link Query}. For an
 * uploaded file, the type is {@code jakarta.servlet.http.Part}. A record, a bean, a map or a
 * collection of those is read from the field as JSON, by the rules of {@link Body}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface Form {
  /** The name in the request; by default that of the parameter or field. */
  String value() default "";
}
