package dev.tenon.internal.support;

import dev.tenon.ServiceGraph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What each service of a graph tells Tenon's own modules, beyond the public API. */
public interface ServiceDetails {
  /** Whether the container is given the object: an instance, settings, or a scope input. */
  boolean isGiven();

  /** The object that was registered as an instance, or null. */
  @Nullable Object instance();

  /** Its dependencies, without those behind a {@code Provider}, whose every call is a lookup. */
  List<ServiceGraph.Service> heldServices();

  /** Whether it is another name for its one dependency. */
  boolean isAlias();

  /** Whether it takes its {@code Scope} or the {@code Container}, and so can get any service. */
  boolean canLookUp();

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
