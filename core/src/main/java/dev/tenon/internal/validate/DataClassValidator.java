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
 * Refuses a class that holds data, where {@code autoRegister} would inject a blank one. As a
 * handler's parameter, any class with properties is taken for a body whose annotation was
 * forgotten. Elsewhere it may be a helper, and counts only if it has nothing but accessors.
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
        if (!edge.isDeferred() && isBlank(edge.target(), inHandler, errors)) {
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

  /** Whether it was registered on demand, is new each time, and holds nothing but blank data. */
  private boolean isBlank(ServiceNode node, boolean inHandler, ErrorCollector errors) {
    Class<?> type = node.constructedClass();
    return type != null
        && node.lifetime() == Lifetime.TRANSIENT
        && node.suppliedPoints().isEmpty()
        && !node.takesTeardown()
        && !node.isCloseable()
        && !node.canLookUp()
        && automatic.contains(node.source())
        && (node.edges().isEmpty()
            ? holdsData(type, inHandler)
            : inHandler && wrapsBlanks(node, type, errors))
        && !errors.lacksADependency(node);
  }

  private boolean wrapsBlanks(ServiceNode node, Class<?> type, ErrorCollector errors) {
    // The depths end a cycle, which has an error of its own.
    return holdsData(type, /* inHandler= */ false)
        && node.edges().stream()
            .allMatch(
                edge ->
                    !edge.isDeferred()
                        && edge.target().depth() < node.depth()
                        && isBlank(edge.target(), /* inHandler= */ true, errors));
  }

  private static boolean holdsData(Class<?> type, boolean inHandler) {
    List<String> fields = new ArrayList<>();
    List<Method> methods = new ArrayList<>();
    boolean settable = type.isRecord() || KotlinClasses.isKotlin(type);
    boolean exposed = false;
    try {
      for (Class<?> step : TypeHierarchy.superclasses(type)) {
        for (Field field : step.getDeclaredFields()) {
          int modifiers = field.getModifiers();
          if (!Modifier.isStatic(modifiers) && !field.isSynthetic()) {
            fields.add(field.getName());
            settable |= !Modifier.isFinal(modifiers);
            exposed |= (modifiers & (Modifier.FINAL | Modifier.PRIVATE)) == 0;
          }
        }
        methods.addAll(TypeHierarchy.readableMethods(step));
      }
    } catch (LinkageError unreadable) {
      return false;
    }
    methods.removeIf(method -> (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) != 0);
    exposed |=
        settable
            && methods.stream().anyMatch(method -> method.getName().matches("[gs]et\\p{Lu}.*"));
    boolean onlyAccessors =
        methods.stream()
            .allMatch(
                method -> fields.contains(method.getName()) || method.getName().matches(ACCESSOR));
    return !fields.isEmpty() && (inHandler ? exposed || onlyAccessors : settable && onlyAccessors);
  }
}
