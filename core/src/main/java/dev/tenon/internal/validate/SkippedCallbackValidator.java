package dev.tenon.internal.validate;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.FactoryTarget;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;

/**
 * Warns of lifecycle methods on a factory's result. Tenon leaves those to the factory, which
 * Spring's users do not expect.
 */
final class SkippedCallbackValidator implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (ServiceNode node : graph.nodes()) {
      if ((node.target() instanceof FactoryTarget || node.target() instanceof ProvidesTarget)
          && !mayReturnADependency(node)) {
        try {
          for (Class<?> type : TypeHierarchy.superclasses(node.key().rawType())) {
            if (type.getClassLoader() != null) {
              warnOfCallbacks(type, node, errors);
            }
          }
        } catch (LinkageError unreadable) {
          // A factory is the suggested fix for such a class.
        }
      }
    }
  }

  private static boolean mayReturnADependency(ServiceNode node) {
    for (DependencyEdge edge : node.edges()) {
      if (node.key().rawType().isAssignableFrom(edge.target().key().rawType())) {
        return true;
      }
    }
    return false;
  }

  private static void warnOfCallbacks(Class<?> type, ServiceNode node, ErrorCollector errors) {
    for (Method method : TypeHierarchy.annotatedMethods(type)) {
      boolean stopsOtherwise =
          node.takesTeardown() || (TypeHierarchy.isClose(method) && node.isCloseable());
      for (Annotation annotation : method.getDeclaredAnnotations()) {
        KnownAnnotation meaning = KnownAnnotation.of(annotation);
        if (meaning == KnownAnnotation.POST_CONSTRUCT
            || (meaning == KnownAnnotation.PRE_DESTROY && !stopsOtherwise)) {
          errors.warn(
              Types.signature(method)
                  + " is marked @"
                  + annotation.annotationType().getName()
                  + ", but Tenon does not call it on what the factory registered at "
                  + node.site()
                  + " returns. Register the class itself, or call it in the factory.");
        }
      }
    }
  }
}
