package dev.tenon.testing;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.BuilderDetails;
import dev.tenon.internal.support.GraphWalker;
import dev.tenon.internal.support.ServiceDetails;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;

/**
 * Holds the singletons that the tests of a class share, in a container of their own. Safe for
 * parallel tests.
 */
final class SharedSingletons {
  private final ContainerBuilder services;
  private final List<Key<?>> keys;

  private @Nullable TestApplication application;

  SharedSingletons(ContainerBuilder services, List<Key<?>> keys) {
    this.services = services;
    this.keys = keys;
    // A test may replace an eager singleton so that the real one never starts.
    ((BuilderDetails) services).clearEager();
  }

  private synchronized Container container() {
    if (application == null) {
      application = TestApplication.build(services);
    }
    return application.container();
  }

  Object get(Key<?> key) {
    var unused = servicesOf(key);
    return container().get(key);
  }

  /** Puts them in a test's builder. A shared singleton that the test replaces is left out. */
  void applyTo(ContainerBuilder test, List<ReplacedField> replacements) {
    for (Key<?> key : keys) {
      if (replacements.stream().anyMatch(replacement -> replacement.key().equals(key))) {
        continue;
      }
      Set<ServiceGraph.Service> shared = servicesOf(key);
      for (ReplacedField replacement : replacements) {
        if (shared.stream().anyMatch(service -> service.key().equals(replacement.key()))) {
          throw replacement.conflictWith(key);
        }
      }
      // Its dependencies too, or the test would have a second one of each.
      for (ServiceGraph.Service service : container().graph().services()) {
        if (service.lifetime() == Lifetime.SINGLETON
            && (shared.contains(service) || isTwinOf(shared, service))
            && container().graph().find(service.key()).orElse(null) == service) {
          ((BuilderDetails) test)
              .replaceWithDecorators(service.key(), container().get(service.key()));
        }
      }
    }
  }

  /** Whether it is a marked class under a second key, which a test's container would construct. */
  private static boolean isTwinOf(Set<ServiceGraph.Service> shared, ServiceGraph.Service service) {
    return ((ServiceDetails) service).isAlias()
        && shared.contains(service.dependencies().get(0).target());
  }

  private Set<ServiceGraph.Service> servicesOf(Key<?> key) {
    ServiceGraph.Service root =
        container()
            .graph()
            .find(key)
            .filter(service -> service.lifetime() == Lifetime.SINGLETON)
            .orElseThrow(
                () ->
                    new ExtensionConfigurationException(
                        key + " is shared, but is not a registered singleton."));
    Set<ServiceGraph.Service> reached = GraphWalker.reachable(List.of(root));
    for (ServiceGraph.Service service : reached) {
      if (service.lifetime() == Lifetime.SCOPED) {
        throw new ExtensionConfigurationException(
            key
                + " cannot be shared: it has a provider of the scoped "
                + service
                + ", which belongs to one test.");
      }
    }
    return reached;
  }

  synchronized void stop() {
    if (application != null) {
      application.close();
    }
  }
}
