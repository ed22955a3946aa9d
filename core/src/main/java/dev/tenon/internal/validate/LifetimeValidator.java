package dev.tenon.internal.validate;

import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.diagnostics.PathFormatter;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.AssistedFactoryTarget;
import dev.tenon.internal.registration.BindingTarget.MemberCycleTarget;
import dev.tenon.internal.registration.BindingTarget.WiredTarget;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.RegistrationSet;
import java.util.List;

/** Refuses a singleton that would keep a scope, or a service that is meant to live less long. */
record LifetimeValidator(RegistrationSet registrations) implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (ServiceNode node : graph.nodes()) {
      // The members of a cycle have the same edges, and better names.
      if (node.lifetime() == Lifetime.SINGLETON && !(node.target() instanceof MemberCycleTarget)) {
        validateSingleton(node, errors);
      }
    }
  }

  private void validateSingleton(ServiceNode node, ErrorCollector errors) {
    DefaultInjectionPoint scopePoint = node.wiring().scopePoint();
    if (scopePoint != null) {
      errors.add(
          node,
          scopePoint,
          "Singleton " + node + " depends on Scope, and would keep the first one forever.",
          "Make " + node + " scoped, or inject Provider<Scope>.");
    }
    for (DependencyEdge edge : node.edges()) {
      ServiceNode target = edge.target();
      if (node.sharesScopeWith(edge) && !mayKeep(node, target)) {
        errors.add(
            "Singleton "
                + node
                + " depends on "
                + PathFormatter.lifetime(target)
                + " "
                + target.key()
                + ", and would keep the first one forever.\n"
                + PathFormatter.tree(node, List.of(edge))
                + "\n"
                + fix(node, edge)
                + (target.holdsScoped()
                    ? ""
                    : "\nTo let singletons keep such transients, call allowTransientsInSingletons()."));
      }
    }
  }

  private static String fix(ServiceNode node, DependencyEdge edge) {
    ServiceNode target = edge.target();
    if (node.suppliedPoints().contains(edge.point())) {
      return "Make " + node + " scoped: this value differs from one scope to the next.";
    }
    return "Make "
        + (target.needsScope() ? node + " scoped" : target + " a singleton")
        + ", or inject Provider<"
        + target.key()
        + ">.";
  }

  private boolean mayKeep(ServiceNode singleton, ServiceNode target) {
    if (target.lifetime() == Lifetime.SINGLETON || target.holdsScoped()) {
      return target.lifetime() == Lifetime.SINGLETON;
    }
    // By its registration, so that an override or a decorator of a factory may be kept too.
    Declaration registered = registrations.services.get(target.behindAliases().key());
    return registrations.transientsInSingletons
        || singleton.target() instanceof WiredTarget
        || target.behindAliases().target() instanceof WiredTarget
        || (registered != null && registered.target() instanceof AssistedFactoryTarget);
  }
}
