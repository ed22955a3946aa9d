package dev.tenon.internal.assembly;

import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.internal.registration.AnnotatedRegistrations;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.CollectionContribution;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.support.Types;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs a module, unless an equal one has run. */
record ModuleInstaller(ContainerBuilder builder, RegistrationSet registry) {
  void install(Object module) {
    if (!registry.modules.add(module)) {
      return;
    }
    RegistrationSource source = new RegistrationSource();
    registry.moduleClasses.putIfAbsent(module.getClass(), source);
    if (module instanceof ContainerModule configurable) {
      int decorators = registry.decorators.size();
      int contributions = registry.contributions.size();
      configurable.configure(builder);
      refuseRepeats(module, source, additionsOf(module, decorators, contributions));
    }
    new AnnotatedRegistrations(registry.errors, source)
        .addProvidesMethods(registry.services, module);
  }

  /** Returns, as keys and what was added to them, what a second run would add and not replace. */
  private Map<List<Object>, Object> additionsOf(
      Object module, int firstDecorator, int firstContribution) {
    Map<List<Object>, Object> added = new LinkedHashMap<>();
    for (int i = firstDecorator; i < registry.decorators.size(); i++) {
      Declaration decorator = registry.decorators.get(i);
      Class<?> type = ((ConstructorTarget) decorator.target()).implementation();
      if (registry.modules.noteAuthor(decorator.source(), module)) {
        added.put(List.of(decorator.key(), type), Types.name(type));
      }
    }
    for (int i = firstContribution; i < registry.contributions.size(); i++) {
      CollectionContribution element = registry.contributions.get(i);
      if (element.name() == null
          && element.target() != null
          && registry.modules.noteAuthor(element.source(), module)) {
        added.put(List.of(element.collection(), element.target()), element.target());
      }
    }
    return added;
  }

  private void refuseRepeats(
      Object module, RegistrationSource source, Map<List<Object>, Object> added) {
    for (Map.Entry<List<Object>, Object> addition : added.entrySet()) {
      if (!registry.modules.noteAddition(module, addition.getKey())) {
        registry.errors.add(
            Types.name(module.getClass())
                + " is installed again at "
                + source
                + ", and adds "
                + addition.getValue()
                + " to "
                + addition.getKey().get(0)
                + " a second time.\nInstall it once. Equal modules run once, so you can also make it a record, or give it equals.");
      }
    }
  }
}
