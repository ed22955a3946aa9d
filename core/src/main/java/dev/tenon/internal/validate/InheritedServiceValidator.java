package dev.tenon.internal.validate;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import dev.tenon.internal.registration.RegistrationSource;
import java.util.Map;

/** Checks that each key given to {@code inherit} is a scoped service that Tenon creates. */
record InheritedServiceValidator(Map<Key<?>, RegistrationSource> inherited)
    implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (Map.Entry<Key<?>, RegistrationSource> call : inherited.entrySet()) {
      ServiceNode node = graph.byKey().get(call.getKey());
      if (node == null) {
        errors.addUnknownKey(call.getKey(), "inherited", call.getValue(), graph.byKey().keySet());
      } else if (node.lifetime() != Lifetime.SCOPED || node.target() instanceof ScopeInputTarget) {
        errors.add(
            node,
            node.key()
                + " is inherited at "
                + call.getValue()
                + ", but is not a scoped service that Tenon creates.",
            "Make it scoped, or remove the call to inherit: children share singletons and inputs anyway.");
      }
    }
  }
}
