package dev.tenon.internal.support;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What each service of a graph tells Tenon's own modules, beyond the public API. */
public interface ServiceDetails {
  /** Whether the container is given the object: an instance, settings, or a scope input. */
  boolean isGiven();

  /** The class of the object whose method provides the service, or null if no method does. */
  @Nullable Class<?> receiverClass();

  /**
   * The classes that are no services, but which this one creates or calls: the products of a Guice
   * factory, or the class of a provider object.
   */
  List<Class<?>> helperClasses();

  /** Whether it cannot be resolved without a scope. */
  boolean needsScope();

  /** Whether it is scoped, or would keep something that is. */
  boolean holdsScoped();
}
