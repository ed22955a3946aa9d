package dev.tenon;

import java.lang.annotation.Annotation;

/**
 * Supplies values for a library's own annotation.
 *
 * @param <A> the annotation
 * @see ContainerBuilder#supply
 */
@FunctionalInterface
public interface ValueSupplier<A extends Annotation> {
  /**
   * Returns the factory of the value at one injection point. Called by {@code build()}; an
   * unchecked exception becomes a wiring error with that exception's message.
   *
   * <p>The factory runs each time the point is injected. Its dependencies are checked as those of
   * the service that has the point. Its result is never closed. Unless the factory is asynchronous,
   * the result may be null for a point that is marked {@code @Nullable}, or that Kotlin declares
   * with {@code ?} or a default argument. The default is then used, and a field keeps its value.
   */
  Factory<?> factory(A annotation, InjectionPoint point);
}
