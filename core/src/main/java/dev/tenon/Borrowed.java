package dev.tenon;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a {@link Provides} method whose result belongs to something else, so that Tenon never
 * closes it. The method's own {@link Teardown} hooks still run.
 *
 * @see Factory#borrowed
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Borrowed {}
