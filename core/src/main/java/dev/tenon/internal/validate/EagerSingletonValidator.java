package dev.tenon.internal.validate;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.RegistrationSource;
import java.util.Map;

/** Checks that each key given to {@code eager} is a registered singleton. */
record EagerSingletonValidator(Map<Key<?>, RegistrationSource> eager) implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (Map.Entry<Key<?>, RegistrationSource> call : eager.entrySet()) {
      ServiceNode node = graph.byKey().get(call.getKey());
      if (node == null) {
        errors.addUnknownKey(
            call.getKey(), "marked eager", call.getValue(), graph.byKey().keySet());
      } else if (node.lifetime() != Lifetime.SINGLETON) {
        errors.add(
            node,
            node.key() + " is marked eager at " + call.getValue() + ", but is not a singleton.",
            "Make it a singleton, or remove the call to eager.");
      }
    }
  }
}
