package dev.tenon.internal.validate;

import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.TypeHierarchy;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Refuses a class that holds data, where {@code autoRegister} would inject a blank one. A new
 * object with state of its own is of no use to a handler, so there any such class is taken for a
 * body whose annotation was forgotten. Elsewhere it may be a helper, and counts only if it has
 * nothing but accessors.
 */
record DataClassValidator(Collection<RegistrationSource> automatic) implements GraphValidator {
  private static final String ACCESSOR =
      "(get|is|set|with)\\p{Lu}.*|equals|hashCode|toString|canEqual|copy|component\\d+|builder|toBuilder";

  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    if (automatic.isEmpty()) {
      return;
    }
    for (ServiceNode node : graph.nodes()) {
      for (DependencyEdge edge : node.edges()) {
        boolean inHandler = node.target() instanceof MethodCallTarget && edge.point().isParameter();
        if (!edge.isDeferred()
            && isBlank(edge.target())
            && holdsData(edge.target(), inHandler)
            && !errors.lacksADependency(edge.target())) {
          errors.add(
              node,
              edge.point(),
              edge.target()
                  + " looks like data, and autoRegister would inject a blank one into "
                  + node
                  + ".",
              (inHandler
                      ? "If it comes with the request, mark the parameter, such as with @Body."
                      : "Register the object that is meant, with addInstance, addSettings or addScopeInput.")
                  + " If a blank one is right, register the class explicitly.");
        }
      }
    }
  }

  /** Whether it was registered on demand, is new each time, and is given nothing. */
  private boolean isBlank(ServiceNode node) {
    return node.lifetime() == Lifetime.TRANSIENT
        && node.edges().isEmpty()
        && node.suppliedPoints().isEmpty()
        && !node.takesTeardown()
        && !node.isCloseable()
        && !node.canLookUp()
        && automatic.contains(node.source());
  }

  private static boolean holdsData(ServiceNode node, boolean inHandler) {
    Class<?> type = node.constructedClass();
    if (type == null) {
      return false;
    }
    List<String> fields = new ArrayList<>();
    List<Method> methods = new ArrayList<>();
    boolean settable = type.isRecord();
    try {
      for (Class<?> step : TypeHierarchy.superclasses(type)) {
        for (Field field : step.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
            fields.add(field.getName());
            settable |= !Modifier.isFinal(field.getModifiers());
          }
        }
        methods.addAll(TypeHierarchy.readableMethods(step));
      }
    } catch (LinkageError unreadable) {
      return false;
    }
    boolean onlyAccessors =
        methods.stream()
            .filter(method -> (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0)
            .allMatch(
                method -> fields.contains(method.getName()) || method.getName().matches(ACCESSOR));
    return !fields.isEmpty()
        && (inHandler
            ? settable || onlyAccessors
            : onlyAccessors && (settable || KotlinClasses.isKotlin(type)));
  }
}
