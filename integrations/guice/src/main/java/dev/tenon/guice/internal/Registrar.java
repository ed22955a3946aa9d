package dev.tenon.guice.internal;

import static java.util.Objects.requireNonNull;

import com.google.inject.Injector;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.HasDependencies;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.BuilderDetails;
import dev.tenon.internal.support.CreationOwner;
import dev.tenon.internal.support.ServiceDetails;
import dev.tenon.internal.support.WiredService;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Registers a batch of linked bindings with one builder, and connects them to the container that it
 * builds.
 */
final class Registrar {
  private final List<ResolvedBinding> batch;

  private final BuilderDetails details;
  private final BindingLinker linker;
  private final boolean closesUnscoped;

  /** The first container, if this batch is for a later one. */
  private final @Nullable Container root;

  private final Set<ResolvedBinding> local = new HashSet<>();

  Registrar(
      List<ResolvedBinding> batch,
      ContainerBuilder builder,
      BindingLinker linker,
      boolean closesUnscoped,
      @Nullable Container root) {
    this.batch = batch;

    this.details = (BuilderDetails) builder;
    this.linker = linker;
    this.closesUnscoped = closesUnscoped;
    this.root = root;
  }

  /** Returns whether anything was registered. */
  boolean register(BiConsumer<Object, Runnable> collectingErrors) {
    CycleFinder.mark(batch);
    for (ResolvedBinding binding : batch) {
      binding.isOpenToLookups = callsInjectorEarly(binding);
      binding.isCyclic |= binding.isOpenToLookups;
      name(binding);
      for (ResolvedBinding target = binding.link; target != null; target = target.link) {
        binding.mayBeNull |= target.mayBeNull;
      }
    }
    for (ResolvedBinding binding : batch) {
      if (local.contains(binding)) {
        collectingErrors.accept(
            binding.source, () -> register(binding, requireNonNull(binding.registeredAs)));
      }
    }
    return !local.isEmpty();
  }

  /**
   * Whether it is a singleton that has the injector when one of its methods is injected. No graph
   * shows that cycle.
   */
  private static boolean callsInjectorEarly(ResolvedBinding binding) {
    return binding.constructor != null
        && binding.scoping.lifetime() == Lifetime.SINGLETON
        && binding.steps.stream().anyMatch(step -> step.member() instanceof Method)
        && Step.reachedBy(binding.steps).stream()
            .anyMatch(each -> each.instance instanceof Injector)
        && binding.steps.stream()
            .flatMap(step -> step.inputs().stream())
            .noneMatch(Step.HostInput.class::isInstance);
  }

  private void name(ResolvedBinding binding) {
    if (binding.instance != null
        && binding.element == null
        && !(binding.instance instanceof Injector)) {
      return;
    }
    Key<?> key = Keys.toTenon(binding.key);
    if (key == null || key.rawType() == Container.class) {
      key = Keys.named(binding.key, "Guice binding " + (local.size() + 1));
    }
    binding.registeredAs = key;
    if (root == null || !binding.steps.isEmpty()) {
      local.add(binding);
    }
  }

  private void register(ResolvedBinding binding, Key<?> key) {
    if (binding.instance != null) {
      details.addWiredInstance(key, binding.instance, keys(heldBy(binding)), binding.source);
      return;
    }
    if (binding.steps.isEmpty()) {
      return;
    }
    if (root != null && binding.scoping.equals(Scoping.REQUEST)) {
      binding.scoping =
          new Scoping(Lifetime.TRANSIENT, /* eager= */ false, new LateRequestScope(root));
    }
    ResolvedBinding link = binding.link;
    if (link != null && binding.isAlias() && isDirect(link)) {
      details.addAlias(key, requireNonNull(link.registeredAs), binding.source);
      return;
    }
    if (root != null || binding.isInterpreted()) {
      var unused = StepFactory.withoutHostInputs(binding.steps);
    }
    List<WiredService.Call> calls = new ArrayList<>();
    for (Step step : binding.isInterpreted() ? List.of(interpreted(binding)) : binding.steps) {
      calls.add(new WiredService.Call(step.member(), step.owner(), inputs(step.inputs())));
    }
    // What another container or a custom scope holds is not this registration's to close.
    boolean own = binding.scoping.custom() == null && (link == null || local.contains(link));
    boolean closed = own && (closesUnscoped || binding.scoping.lifetime() != Lifetime.TRANSIENT);
    details.addWired(
        key,
        binding.scoping.lifetime(),
        new WiredService(calls, binding.declaration, binding.receiver, binding.helpers, closed),
        binding.source);
  }

  private Step interpreted(ResolvedBinding binding) {
    com.google.inject.Scope custom = binding.scoping.custom();
    if (custom == null) {
      return Step.applying(
          owner -> present(create(binding, (CreationOwner) owner), binding),
          Step.ownerOf(binding.steps));
    }
    if (custom instanceof LateRequestScope late) {
      return Step.applying(
          owner ->
              present(
                  late.get(binding.key, (CreationOwner) owner, scope -> create(binding, scope)),
                  binding),
          Step.ownerOf(binding.steps));
    }
    // A custom scope may keep the object for longer than whatever asked for it.
    @SuppressWarnings({"unchecked", "NullAway"}) // It gives objects of the key's type, or null.
    com.google.inject.Provider<Object> scoped =
        custom.scope((com.google.inject.Key<Object>) binding.key, () -> create(binding, null));
    return Step.applying(
        unused -> present(scoped.get(), binding),
        new Step.ConstantInput(binding, Step.reachedBy(binding.steps)));
  }

  private @Nullable Object create(ResolvedBinding binding, @Nullable CreationOwner owner) {
    try {
      return linker.interpreter.create(binding, owner);
    } catch (NullResult result) {
      return binding.nullIfOwn(result);
    }
  }

  private static Object present(@Nullable Object value, ResolvedBinding binding) {
    if (value == null) {
      throw new NullResult(binding);
    }
    return value;
  }

  private boolean isDirect(ResolvedBinding target) {
    return local.contains(target) && target.pending == null && !target.isOpenToLookups;
  }

  private List<WiredService.Input> inputs(List<Step.Input> inputs) {
    List<WiredService.Input> converted = new ArrayList<>(inputs.size());
    for (Step.Input input : inputs) {
      converted.add(input(input));
    }
    return converted;
  }

  private WiredService.Input input(Step.Input input) {
    if (input instanceof Step.ConstantInput constant) {
      return new WiredService.ConstantInput(constant.value(), keys(constant.reached()));
    }
    if (input instanceof Step.ListInput list) {
      return new WiredService.ListInput(inputs(list.elements()));
    }
    if (input instanceof Step.OwnerInput owner) {
      return ownerInput(owner.needed(), owner.reached());
    }
    if (input instanceof Step.HostInput host) {
      return new WiredService.DeclaredInput(host.index());
    }
    Step.BindingInput dependency = (Step.BindingInput) input;
    ResolvedBinding target = dependency.target();
    boolean takesNull = dependency.nullable() && target.mayBeNull;
    if (isDirect(target) && !takesNull) {
      return new WiredService.ServiceInput(requireNonNull(target.registeredAs));
    }
    if (target.registeredAs == null && target.pending == null) {
      return new WiredService.ConstantInput(requireNonNull(target.instance), keys(List.of(target)));
    }
    return new WiredService.ComputedInput(
        takesNull ? target::find : owner -> present(target.find(owner), target),
        ownerInput(List.of(target), List.of()));
  }

  private WiredService.OwnerInput ownerInput(
      List<ResolvedBinding> needed, List<ResolvedBinding> reached) {
    List<ResolvedBinding> services = new ArrayList<>();
    List<ResolvedBinding> others = new ArrayList<>(reached);
    needed.forEach(each -> (local.contains(each) ? services : others).add(each));
    return new WiredService.OwnerInput(keys(services), keys(others));
  }

  /**
   * Returns the keys of these bindings. One that is no service gives those of what it holds, since
   * guards follow the graph.
   */
  private List<Key<?>> keys(List<ResolvedBinding> reached) {
    List<Key<?>> keys = new ArrayList<>(reached.size());
    Set<ResolvedBinding> opened = new HashSet<>();
    for (Deque<ResolvedBinding> rest = new ArrayDeque<>(reached); !rest.isEmpty(); ) {
      ResolvedBinding binding = rest.remove();
      if (local.contains(binding)) {
        keys.add(requireNonNull(binding.registeredAs));
      } else if (opened.add(binding)) {
        rest.addAll(heldBy(binding));
      }
    }
    return keys;
  }

  /** Returns the bindings whose objects a binding's instance has, or can get. */
  private List<ResolvedBinding> heldBy(ResolvedBinding binding) {
    List<ResolvedBinding> held = new ArrayList<>();
    if (binding.pending != null) {
      held.addAll(Step.reachedBy(binding.pending.members.steps));
    }
    if (binding.instance instanceof ResolvedBinding provided) {
      held.add(provided);
    } else if (binding.instance instanceof LinkedMembersInjector injector) {
      held.addAll(Step.reachedBy(injector.members().get().steps));
    } else if (binding.instance instanceof HasDependencies declaring) {
      held.addAll(declaredBy(declaring));
    }
    return held;
  }

  private List<ResolvedBinding> declaredBy(HasDependencies provider) {
    try {
      return provider.getDependencies().stream()
          .map(Dependency::getKey)
          .<com.google.inject.Key<?>>map(
              key ->
                  key.getTypeLiteral().getRawType() == com.google.inject.Provider.class
                      ? Keys.argument(key)
                      : key)
          .map(linker.bindings::get)
          .filter(Objects::nonNull)
          .toList();
    } catch (IllegalStateException | UnsupportedOperationException notYet) {
      // Guice asks only once it has injected the provider, and some cannot answer before.
      return List.of();
    }
  }

  void connect(Container container) {
    for (ResolvedBinding binding : batch) {
      Key<?> key = binding.registeredAs;
      if (key != null) {
        Container home = root == null || local.contains(binding) ? container : root;
        // A service of the host that only an undone or replaced binding needed may not exist.
        ServiceGraph.Service service = home.graph().find(key).orElse(null);
        if (service != null) {
          binding.scopes = ((ServiceDetails) service).needsScope() ? home : null;
          binding.holdsScoped = ((ServiceDetails) service).holdsScoped();
          binding.resolver = home.resolver(key);
        }
      }
    }
  }
}
