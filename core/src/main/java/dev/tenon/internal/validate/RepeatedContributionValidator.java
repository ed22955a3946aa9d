package dev.tenon.internal.validate;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.registration.CollectionContribution;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.registration.RegistrationSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Warns where one line has added the same element or decorator twice, as when a module is installed
 * twice.
 */
record RepeatedContributionValidator(RegistrationSet registrations) implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    Map<List<Object>, RegistrationSource> seen = new HashMap<>();
    for (CollectionContribution each : registrations.contributions) {
      if (each.name() == null
          && each.target() != null
          && isRepeated(seen, List.of(each.collection(), each.target()), each.source())) {
        warn(each.target() + " is added to " + each.collection(), each.source(), errors);
      }
    }
    for (Declaration each : registrations.decorators) {
      if (isRepeated(seen, List.of(each.key(), each.target()), each.source())) {
        warn(each.key() + " is decorated", each.source(), errors);
      }
    }
  }

  private static boolean isRepeated(
      Map<List<Object>, RegistrationSource> seen, List<Object> what, RegistrationSource source) {
    RegistrationSource earlier = seen.put(what, source);
    return earlier != null && earlier.toString().equals(source.toString());
  }

  private static void warn(String what, RegistrationSource source, ErrorCollector errors) {
    errors.warn(
        what
            + " more than once by the same line, "
            + source
            + ". If a module is installed twice, install it once: Tenon runs it each time.");
  }
}
