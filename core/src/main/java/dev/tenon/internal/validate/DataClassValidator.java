package dev.tenon.internal.validate;

import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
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
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Warns where {@code autoRegister} has registered a class that only holds data, and so is injected
 * blank.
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
      Class<?> type = node.constructedClass();
      if (type != null
          && node.lifetime() == Lifetime.TRANSIENT
          && isGivenNothing(node)
          && automatic.contains(node.source())
          && holdsOnlyData(type)) {
        ServiceNode dependent = node.dependent();
        boolean inHandler = dependent != null && dependent.target() instanceof MethodCallTarget;
        errors.warn(
            node
                + " looks like data, and autoRegister at "
                + node.site()
                + " injects a blank one"
                + (dependent == null ? "" : " into " + dependent)
                + ". "
                + (inHandler
                    ? "If it comes with the request, mark the parameter, such as with @Body."
                    : "Register the object that is meant.")
                + " If a blank one is right, register the class explicitly.");
      }
    }
  }

  private static boolean isGivenNothing(ServiceNode node) {
    return node.edges().isEmpty()
        && node.suppliedPoints().isEmpty()
        && !node.takesTeardown()
        && !node.wiring().reachesScope();
  }

  private static boolean holdsOnlyData(Class<?> type) {
    Set<String> fields = new HashSet<>();
    List<Method> methods = new ArrayList<>();
    boolean settable = type.isRecord() || KotlinClasses.isKotlin(type);
    try {
      for (Class<?> step : TypeHierarchy.superclasses(type)) {
        for (Field field : step.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
            fields.add(field.getName());
            settable |= !Modifier.isFinal(field.getModifiers());
          }
        }
        methods.addAll(List.of(step.getDeclaredMethods()));
      }
    } catch (LinkageError unreadable) {
      return false;
    }
    return settable
        && !fields.isEmpty()
        && methods.stream()
            .filter(
                method ->
                    !method.isSynthetic()
                        && (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0)
            .allMatch(
                method -> fields.contains(method.getName()) || method.getName().matches(ACCESSOR));
  }
}
