package dev.tenon.internal.validate;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Warns where a class that is meant to have one object gets another. */
final class DuplicateSingletonValidator implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    Map<Class<?>, ServiceNode> firsts = new HashMap<>();
    for (ServiceNode node : graph.nodes()) {
      Class<?> type = classOf(node);
      if (type == null) {
        continue;
      }
      if (node.target() instanceof ConstructorTarget && isKotlinObject(type)) {
        errors.warn(
            Types.name(type)
                + ", registered at "
                + node.site()
                + ", is a Kotlin object, and is constructed a second time. Register it with addInstance.");
      }
      ServiceNode first = firsts.putIfAbsent(type, node);
      if (first != null
          && areTwoObjects(type, first, node)
          && KnownAnnotation.SINGLETON.findIn(type.getAnnotations()) != null) {
        errors.warn(
            Types.name(type)
                + " is marked @Singleton, but has one object as "
                + first.key()
                + ", registered at "
                + first.site()
                + ", and another as "
                + node.key()
                + ", registered at "
                + node.site()
                + ". To share one, register it once, and alias the other key to that.");
      }
    }
  }

  private static @Nullable Class<?> classOf(ServiceNode node) {
    if (node.target() instanceof InstanceTarget given) {
      return given.value().getClass();
    }
    return node.decorated() == null ? node.constructedClass() : null;
  }

  private static boolean areTwoObjects(Class<?> type, ServiceNode one, ServiceNode other) {
    return !(one.isGiven() && other.isGiven())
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
