package dev.tenon.internal.validate;

import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.registration.RegistrationSet;
import java.util.List;

/** Checks one rule on a linked graph. */
public interface GraphValidator {
  void validate(DependencyGraph graph, ErrorCollector errors);

  /** Returns Tenon's own checks and then the application's, in the order of their messages. */
  static List<GraphValidator> all(RegistrationSet registrations) {
    return List.of(
        new EagerSingletonValidator(registrations.eager),
        new DecoratorValidator(),
        new InheritedServiceValidator(registrations.inherited),
        new DependencyCycleValidator(),
        new LifetimeValidator(registrations),
        new FreshInstanceValidator(),
        new DepthValidator(),
        new ForeignAnnotationValidator(registrations),
        new DuplicateSingletonValidator(registrations.overrides.keySet()),
        new DataClassValidator(registrations.autoPackages.values()),
        new SkippedInjectionValidator(registrations.foreignAnnotations()),
        new TransientConnectionValidator(),
        new TransientTeardownValidator(),
        new UserCheckValidator(registrations.checks));
  }
}
