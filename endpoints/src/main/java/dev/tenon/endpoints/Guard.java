package dev.tenon.endpoints;

import java.lang.annotation.Annotation;

/**
 * A service that checks a request against the attributes of an annotation.
 *
 * @param <A> the annotation, which is marked {@link CheckedBy}
 */
@FunctionalInterface
public interface Guard<A extends Annotation> {
  /**
   * Returns to let the request through, or throws, usually an {@link HttpException}, to refuse it.
   */
  void check(A annotation);
}
