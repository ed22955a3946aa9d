package dev.tenon.internal.assembly;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.diagnostics.ResolutionMessages;
import dev.tenon.internal.graph.CollectionViews;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.link.EffectiveRegistrations;
import dev.tenon.internal.link.GraphLinker;
import dev.tenon.internal.plan.Planner;
import dev.tenon.internal.plan.SlotLayout;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.runtime.AbstractContainer;
import dev.tenon.internal.runtime.Binding;
import dev.tenon.internal.runtime.CheckedBinding;
import dev.tenon.internal.runtime.TeardownOwner;
import dev.tenon.internal.settings.SettingsLoader;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.validate.GraphValidator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Builds a container in four steps (load settings, link, validate, plan), and keeps its graph. */
final class DefaultContainer extends AbstractContainer {
  private final RegistrationSet registry;
  private final DependencyGraph graph;
  private final MemberInjectors injectors;

  private DefaultContainer(
      RegistrationSet declared, RegistrationSet registry, DependencyGraph graph, SlotLayout slots) {
    super(
        graph.byKey().size(),
        slots.cellCount(),
        slots.inputCount(),
        slots.flatSlotCount(),
        registry.confinesScopes,
        registry.activationListeners);
    this.registry = declared;
    this.graph = graph;
    // Inside the constructor, so that the final fields' guarantee covers the finished tables.
    this.injectors =
        new MemberInjectors(registry, graph, Planner.plan(graph, slots, registry, this));
    if (debug) {
      for (ServiceNode node : graph.nodes()) {
        Log.CORE.debug(
            "Registered " + node.key() + " as " + node.lifetime() + " at " + node.site());
      }
    }
  }

  static Container build(RegistrationSet declared) {
    RegistrationSet registry = declared;
    Consumer<Container> starter = null;
    if (declared.extension != null) {
      registry = declared.copy();
      starter = declared.extension.prepare(new DefaultContainerBuilder(registry));
    }
    DependencyGraph graph = linkAndValidate(registry);
    DefaultContainer container =
        new DefaultContainer(declared, registry, graph, new SlotLayout(graph));
    try {
      if (starter != null) {
        starter.accept(container);
      }
      for (Key<?> key : registry.eager.keySet()) {
        container.get(key);
      }
    } catch (RuntimeException | Error failure) {
      container.abort(failure);
      throw failure;
    }
    return container;
  }

  /** Throws a {@code WiringException} that lists every error. */
  private static DependencyGraph linkAndValidate(RegistrationSet declared) {
    ErrorCollector errors = new ErrorCollector(declared.errors);
    MemberAccess access = new MemberAccess(declared.lookups);
    EffectiveRegistrations registrations = new EffectiveRegistrations(declared, errors);
    registrations.loadSettings(new SettingsLoader(access, errors.errors()));
    GraphLinker linker = new GraphLinker(declared, registrations, access, errors);
    DependencyGraph graph = linker.link();
    for (GraphValidator validator : GraphValidator.all(declared)) {
      validator.validate(graph, errors);
    }
    linker.traceMissingDependencies();
    errors.report(graph.byKey().keySet(), declared);
    return graph;
  }

  @Override
  public ContainerBuilder toBuilder() {
    return new DefaultContainerBuilder(registry.copy());
  }

  @Override
  public boolean provides(Key<?> key) {
    return graph.byKey().containsKey(key) || graph.sourceOfView(key) != null;
  }

  @Override
  public ContainerBuilder dependentBuilder() {
    RegistrationSet rules = new RegistrationSet();
    rules.accessCheck = registry.accessCheck;
    rules.allowedAnnotations.addAll(registry.allowedAnnotations);
    return new DefaultContainerBuilder(rules);
  }

  @Override
  public ServiceGraph graph() {
    return graph;
  }

  @Override
  protected void inject(Object object, @Nullable TeardownOwner scope) {
    MemberInjectors.Injector injector = injectors.of(object.getClass());
    if (scope == null && injector.needsScope()) {
      throw new ResolutionException(
          ResolutionMessages.needsScope(injector.node()) + " Call injectMembers on a scope.");
    }
    for (CheckedBinding dependency : injector.checks()) {
      dependency.check(scope);
    }
    injector.plan().run(scope, new Object[] {object});
  }

  @Override
  protected Binding derive(Key<?> key) {
    Key<?> source = graph.sourceOfView(key);
    if (source == null) {
      throw new ResolutionException(ResolutionMessages.unregistered(graph, key));
    }
    return view(source, value -> CollectionViews.of(key, value));
  }

  @Override
  protected ResolutionException needsScope(ServiceGraph.Service service) {
    return new ResolutionException(
        ResolutionMessages.needsScope((ServiceNode) service) + " " + OPEN_A_SCOPE);
  }

  @Override
  protected ResolutionException cycle(List<ServiceGraph.Service> services) {
    return new ResolutionException(ResolutionMessages.cycle(services));
  }
}
