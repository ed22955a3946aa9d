package dev.tenon.internal.validate;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.AssistedProductTarget;
import dev.tenon.internal.registration.BindingTarget.MembersTarget;
import dev.tenon.internal.registration.BindingTarget.WiredTarget;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.support.ForeignAnnotations;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.Types;
import java.util.LinkedHashMap;
import java.util.Map;

/** Refuses services and modules whose annotations only another framework would act on. */
record ForeignAnnotationValidator(RegistrationSet registrations) implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    Map<Class<?>, RegistrationSource> classes = new LinkedHashMap<>(registrations.moduleClasses);
    for (ServiceNode node : graph.nodes()) {
      // An object that is only given its members belongs to whatever created it.
      if (!node.isAlias() && !(node.target() instanceof MembersTarget)) {
        classes.putIfAbsent(classOf(node), node.source());
      }
      // A Guice module is known only through its methods.
      Class<?> receiver = node.target() instanceof WiredTarget ? node.receiverClass() : null;
      if (receiver != null) {
        classes.putIfAbsent(receiver, node.source());
      }
      for (Class<?> helper : node.helperClasses()) {
        classes.putIfAbsent(helper, node.source());
      }
    }
    ForeignAnnotations annotations = registrations.foreignAnnotations();
    for (Map.Entry<Class<?>, RegistrationSource> each : classes.entrySet()) {
      for (ForeignAnnotations.Finding finding : annotations.findIn(each.getKey())) {
        String message =
            finding.problem()
                + "\n  "
                + Types.name(each.getKey())
                + " (registered at "
                + each.getValue()
                + ")\n"
                + finding.fix();
        if (finding.isHarmless()) {
          Log.CORE.warn(message);
        } else {
          errors.add(message);
        }
      }
    }
  }

  /** Returns the most that is known of the class of its objects. */
  private static Class<?> classOf(ServiceNode node) {
    Object instance = node.instance();
    if (instance != null) {
      return instance.getClass();
    }
    if (node.target() instanceof AssistedProductTarget product) {
      return product.constructor().getDeclaringClass();
    }
    Class<?> constructed = node.constructedClass();
    return constructed != null ? constructed : node.contentClass();
  }
}
