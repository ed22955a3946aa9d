package dev.tenon.internal.plan;

import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.runtime.ResultInitializer;
import dev.tenon.internal.support.LifecycleMethods;
import dev.tenon.internal.support.TypeHierarchy;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;

/**
 * Tells the {@link ResultInitializer} of the objects that no factory created, so that one which a
 * factory passes on is not started twice. Only a class with lifecycle methods that fits some
 * factory's declared type pays for that.
 */
final class FactoryResults {
  final ResultInitializer initializer;
  private final Set<Class<?>> declared = new HashSet<>();

  FactoryResults(DependencyGraph graph, ResultInitializer initializer) {
    this.initializer = initializer;
    for (ServiceNode node : graph.nodes()) {
      if (node.hasFactory() && !node.isBorrowed()) {
        declared.add(node.contentClass());
      }
    }
  }

  /** Notes an instance or a module. */
  void addGiven(Object object) {
    if (couldBeStartedAgain(object.getClass())) {
      initializer.markInitialized(object);
    }
  }

  /** Returns the creation of an object of this class, with a step that notes it if need be. */
  Op noting(Op creation, Class<?> type) {
    if (!couldBeStartedAgain(type)) {
      return creation;
    }
    return new MappedOp(
        creation,
        object -> {
          initializer.markInitialized(object);
          return object;
        });
  }

  private boolean couldBeStartedAgain(Class<?> type) {
    return !declared.isEmpty()
        && (declared.contains(Object.class)
            || !Collections.disjoint(declared, TypeHierarchy.supertypes(type)))
        && !new LifecycleMethods(type).isEmpty();
  }
}
