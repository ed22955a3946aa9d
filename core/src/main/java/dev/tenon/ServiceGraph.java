package dev.tenon;

import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Optional;

/** The services of a container and the edges between them. Immutable. */
public interface ServiceGraph {
  /**
   * Returns every service, each after those it needs in order to be created. A decorated service
   * and each of its decorators are listed apart, under one key, and so is the product of each
   * method of an assisted factory.
   */
  List<Service> services();

  /** Returns the service that resolving {@code key} gives, if the key is registered. */
  Optional<Service> find(Key<?> key);

  /** Returns the graph as a Mermaid flowchart. */
  String toMermaid();

  /** Returns the graph in Graphviz's DOT language. */
  String toDot();

  /**
   * A node of the graph. Each is equal only to itself, and its {@code toString()} is its name in
   * messages.
   */
  interface Service {
    /** Returns the key under which it is registered. */
    Key<?> key();

    /** Returns its lifetime. An alias has its target's. */
    Lifetime lifetime();

    /** Returns where it was registered, such as {@code App.java:31}. */
    String site();

    /**
     * Returns what declares how it is created, and holds its annotations: the class that is
     * constructed, or the {@link Provides} or {@code addCall} method. Empty for any other service.
     */
    Optional<AnnotatedElement> declaration();

    /** Returns whether child scopes share it with their outermost scope. */
    boolean isInherited();

    /**
     * Returns its edges in injection order, including those of the factories of supplied values.
     */
    List<Dependency> dependencies();

    /** Returns its injection points that a {@link ValueSupplier} fills, as that source saw them. */
    List<InjectionPoint> suppliedPoints();
  }

  /** An edge of the graph. */
  interface Dependency {
    /** Returns the service depended on. */
    Service target();

    /**
     * Returns whether it is created only on demand: by a {@code Provider} or an assisted factory.
     */
    boolean isDeferred();

    /** Returns whether it is a {@link Fresh} instance of a scoped service. */
    boolean isFresh();
  }
}
