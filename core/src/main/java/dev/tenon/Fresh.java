package dev.tenon;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects a new instance of a scoped service, and leaves the cached one alone. The new instance
 * shares the scope's other services and is torn down with the scope. It changes nothing for a
 * transient, and is a wiring error for a singleton, an instance or a scope input.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface Fresh {}
