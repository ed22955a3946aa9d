package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects the {@link Credentials} of an OAuth2 password grant, unverified: the form fields {@code
 * username}, {@code password} and {@code scope}. If the type is an {@code Optional}, a request with
 * neither a username nor a password gives an empty one.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface PasswordForm {}
