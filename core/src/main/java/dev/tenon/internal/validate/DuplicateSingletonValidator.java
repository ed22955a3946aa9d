package dev.tenon.internal.validate;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.LifetimeAnnotations;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a second object of a class that is meant to have one, where the linker cannot share the
 * first: one of the two is an instance, comes from Guice, or has another lifetime.
 *
 * @param overridden the keys whose instances may well be a test's second object
 */
record DuplicateSingletonValidator(Set<Key<?>> overridden) implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    Map<Class<?>, ServiceNode> singletons = new HashMap<>();
    for (ServiceNode node : graph.nodes()) {
      Class<?> type = classOf(node);
      // Of several, a constructed one conflicts with the most.
      if (type != null
          && node.lifetime() == Lifetime.SINGLETON
          && (isConstructed(node) || !singletons.containsKey(type))) {
        singletons.put(type, node);
      }
    }
    for (ServiceNode node : graph.nodes()) {
      Class<?> type = classOf(node);
      if (type == null) {
        continue;
      }
      if (isConstructed(node) && isKotlinObject(type)) {
        errors.add(
            node,
            Types.name(type) + " is a Kotlin object, and would be constructed a second time.",
            "Register it with addInstance.");
      }
      ServiceNode first = singletons.get(type);
      if (first != null && areTwoObjects(type, first, node)) {
        errors.add(
            Types.name(type)
                + " is marked as a singleton, but has one object as "
                + first.key()
                + ", registered at "
                + first.site()
                + ", and another as "
                + node.key()
                + ", registered at "
                + node.site()
                + ".\nRegister it once, and alias the other key to that. For a second object, register a Factory.");
      }
    }
  }

  private @Nullable Class<?> classOf(ServiceNode node) {
    Object instance = node.instance();
    if (instance != null) {
      return overridden.contains(node.key()) ? null : instance.getClass();
    }
    return node.decorated() == null ? node.constructedClass() : null;
  }

  private static boolean isConstructed(ServiceNode node) {
    return node.target() instanceof ConstructorTarget;
  }

  private static boolean areTwoObjects(Class<?> type, ServiceNode one, ServiceNode other) {
    return one != other
        && (isConstructed(one) || isConstructed(other))
        && LifetimeAnnotations.among(type.getAnnotations()) == Lifetime.SINGLETON
        && Objects.equals(
            TypeHierarchy.specialize(type, one.key().type()),
            TypeHierarchy.specialize(type, other.key().type()));
  }

  private static boolean isKotlinObject(Class<?> type) {
    try {
      return KotlinClasses.isKotlin(type) && type.getDeclaredField("INSTANCE").getType() == type;
    } catch (NoSuchFieldException | LinkageError none) {
      return false;
    }
  }
}
