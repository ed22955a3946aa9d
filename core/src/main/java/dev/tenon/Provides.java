package dev.tenon;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method of an installed object as the factory of its return type, under the method's
 * qualifier if it has one. Its parameters are injected. The service is transient unless the method
 * is marked {@code @Singleton} or {@link Scoped}. A method that returns {@code CompletionStage<T>}
 * provides {@code T}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Provides {}
