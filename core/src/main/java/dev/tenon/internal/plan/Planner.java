package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.CreationListener;
import dev.tenon.Lifetime;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.AssistedArgument;
import dev.tenon.internal.graph.Argument.ConstantArgument;
import dev.tenon.internal.graph.Argument.FreshArgument;
import dev.tenon.internal.graph.Argument.NullArgument;
import dev.tenon.internal.graph.Argument.OptionalArgument;
import dev.tenon.internal.graph.Argument.ProviderArgument;
import dev.tenon.internal.graph.Argument.ScopeArgument;
import dev.tenon.internal.graph.Argument.ServiceArgument;
import dev.tenon.internal.graph.Argument.SuppliedArgument;
import dev.tenon.internal.graph.CollectionViews;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.AliasTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedFactoryTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedProductTarget;
import dev.tenon.internal.registration.BindingTarget.CollectionTarget;
import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.registration.BindingTarget.MemberCycleTarget;
import dev.tenon.internal.registration.BindingTarget.MembersTarget;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.runtime.AbstractContainer;
import dev.tenon.internal.runtime.Binding;
import dev.tenon.internal.runtime.CheckedBinding;
import dev.tenon.internal.runtime.InjectedProvider;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ResultInitializer;
import dev.tenon.internal.runtime.ScopedBinding;
import dev.tenon.internal.runtime.SingletonBinding;
import dev.tenon.internal.runtime.Slot;
import dev.tenon.internal.runtime.TransientBinding;
import dev.tenon.internal.support.AccessCheck;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.OwnContainer;
import jakarta.inject.Provider;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns a validated graph into plans, and gives the container a binding for each key.
 *
 * <p>The first pass gives each node a binding and the operation that its dependents run, since
 * providers let plans refer to each other in a circle. The second gives each of those its creation.
 * Plans for {@code @Fresh} instances are added as they are needed.
 */
public final class Planner implements CreationPlanner.Arguments {
  /** Above this depth a plan saves stack, since the size of a frame is up to the JIT. */
  private static final int DEEP = 256;

  private final SlotLayout slots;
  private final List<CreationListener> listeners;
  private final boolean confined;
  private final AbstractContainer container;
  private final PlanCompiler compiler;
  private final MemberAccess access;
  private final CreationPlanner creations;
  private final FactoryResults results;
  private final @Nullable AccessCheck check;

  // By node ID. An alias has the entries of its target.
  private final ServiceNode[] targets;
  private final Binding[] bindings;
  private final Op[] plans;

  /** What a dependent runs to get the service. */
  private final Op[] uses;

  private final Map<ServiceNode, TransientOp> freshPlans = new HashMap<>();
  private final Deque<ServiceNode> unplannedFresh = new ArrayDeque<>();

  /** Null unless asynchronous factories start together. */
  private final @Nullable AsyncDependencyGraph together;

  private Planner(
      DependencyGraph graph,
      SlotLayout slots,
      RegistrationSet registry,
      AbstractContainer container) {
    int size = graph.nodes().size();
    this.slots = slots;
    this.listeners = registry.listeners;
    this.confined = registry.confinesScopes;
    this.container = container;
    this.compiler = new PlanCompiler(registry.compileAfter);
    this.access = new MemberAccess(registry.lookups);
    this.together = registry.asyncTogether ? new AsyncDependencyGraph() : null;
    this.check = registry.accessCheck == null ? null : registry.accessCheck.apply(graph);
    this.results =
        new FactoryResults(
            graph, new ResultInitializer(container, registry.foreignAnnotations(), access, check));
    this.creations =
        new CreationPlanner(
            container,
            this,
            results.initializer,
            new InvokerBatches(access, compiler.interval),
            together);
    targets = new ServiceNode[size];
    bindings = new Binding[size];
    plans = new Op[size];
    uses = new Op[size];
  }

  public static Planner plan(
      DependencyGraph graph,
      SlotLayout slots,
      RegistrationSet registry,
      AbstractContainer container) {
    Planner planner = new Planner(graph, slots, registry, container);
    for (ServiceNode node : graph.nodes()) {
      planner.bind(node);
    }
    for (ServiceNode node : graph.nodes()) {
      if (planner.targets[node.id()] == node) {
        planner.addCreation(node);
      }
    }
    planner.planFresh();
    if (planner.together != null) {
      planner.startTogether(planner.together, graph);
    }
    for (ServiceNode node : graph.byKey().values()) {
      container.expose(node.key(), planner.lookupOf(node));
    }
    return planner;
  }

  /** Returns the binding through which user code gets a service by itself, and not by injection. */
  public Binding lookupOf(ServiceNode node) {
    return checked(bindings[node.id()], node);
  }

  private Binding checked(Binding binding, @Nullable ServiceNode node) {
    return check != null && node != null && check.appliesTo(node)
        ? new CheckedBinding(node, binding, check)
        : binding;
  }

  /** Plans a node outside the graph, after build. One thread at a time. */
  public Plan planLater(ServiceNode node) {
    creations.batches = new InvokerBatches(access, compiler.interval);
    Op plan = compilable(node, creation(node, Instance.USUAL));
    planFresh();
    return plan;
  }

  private void planFresh() {
    while (!unplannedFresh.isEmpty()) {
      ServiceNode node = unplannedFresh.remove();
      freshPlan(node).creation = withCycleCheck(node, creation(node, Instance.FRESH));
    }
  }

  private void bind(ServiceNode node) {
    int id = node.id();
    ServiceNode aliased = node.aliasedNode();
    if (aliased != null) {
      targets[id] = targets[aliased.id()];
      bindings[id] = bindings[aliased.id()];
      uses[id] = uses[aliased.id()];
      return;
    }
    targets[id] = node;
    if (node.lifetime() == Lifetime.SINGLETON) {
      SingletonBinding holder = new SingletonBinding(container, node);
      if (node.target() instanceof InstanceTarget instance) {
        holder.preset(instance.value());
      }
      bindings[id] = holder;
      plans[id] = new SingletonOp(container, holder, resultClass(node));
    } else if (node.target() instanceof ScopeInputTarget) {
      bindings[id] = new ScopedBinding(container, node, slots.cellOf(node), ScopedBinding.FLAT);
      plans[id] = new InputOp(slots.cellOf(node), node.key());
    } else if (node.lifetime() == Lifetime.SCOPED) {
      Slot slot = slots.slotOf(node);
      bindings[id] = new ScopedBinding(container, node, slot.index(), slot.path());
      plans[id] = new ScopedOp(compiler, resultClass(node), slot, confined);
    } else {
      bindings[id] = new TransientBinding(container, node, node, node.needsScope());
      plans[id] = new TransientOp(compiler, resultClass(node));
    }
    uses[id] = node.isInherited() ? new InheritedOp(plans[id]) : plans[id];
    enterThrough(node, uses[id]);
    if (node.input() != null) {
      bindings[id].acceptInput(slots.cellOf(node.input()));
    }
  }

  /**
   * Has a resolution of this service run {@code op}; and later its compiled code, if that is all
   * that {@code op} does.
   */
  private void enterThrough(ServiceNode node, Op op) {
    bindings[node.id()].accept(op);
    if (plans[node.id()] instanceof TieredOp plan) {
      plan.upgrade = op == plan ? bindings[node.id()] : null;
    }
  }

  /** Returns a class that the service is certain to be of, since Tenon constructs or checks it. */
  private static Class<?> resultClass(ServiceNode node) {
    BindingTarget target = node.target();
    Class<?> constructed = node.constructedClass();
    if (constructed != null) {
      return constructed;
    }
    if (target instanceof InstanceTarget instance) {
      return instance.value().getClass();
    }
    return target instanceof AliasTarget || target instanceof ScopeInputTarget
        ? Object.class
        : node.key().rawType();
  }

  private void addCreation(ServiceNode node) {
    Op plan = plans[node.id()];
    if (plan instanceof SingletonOp singleton) {
      singleton.creation = creation(node, Instance.USUAL);
      singleton.earlyStart = together == null ? null : together.creation(node);
      if (node.depth() > DEEP && together == null) {
        singleton.leading = leading(node, SingletonOp.class);
      }
    } else if (plan instanceof TieredOp tiered) {
      if (tiered instanceof ScopedOp scoped && node.depth() > DEEP && together == null) {
        scoped.leading = leading(node, ScopedOp.class);
      }
      Op creation = creation(node, Instance.USUAL);
      // A claim finds a scoped service's cycle. With other arguments each time, a product may well
      // lead to another of its kind.
      tiered.creation =
          tiered instanceof ScopedOp || node.target() instanceof AssistedProductTarget
              ? creation
              : withCycleCheck(node, creation);
    }
  }

  /** Returns the node's first dependencies, as long as they are of one kind. */
  private <T extends Op> List<T> leading(ServiceNode node, Class<T> kind) {
    return node.edges().stream()
        .filter(edge -> !edge.isDeferred())
        .takeWhile(edge -> !edge.isFresh())
        .map(edge -> uses[edge.target().id()])
        .takeWhile(kind::isInstance)
        .map(kind::cast)
        .toList();
  }

  private void startTogether(AsyncDependencyGraph async, DependencyGraph graph) {
    for (ServiceNode node : graph.nodes()) {
      Op plan = plans[node.id()];
      AsyncDependency need =
          async.add(
              node,
              bindings[node.id()] instanceof SingletonBinding holder ? holder : null,
              plan instanceof ScopedOp slot ? slot : null);
      if (need != null && !need.needs.isEmpty() && targets[node.id()] == node) {
        if (plan instanceof SingletonOp singleton && node.hasTransientDependency()) {
          singleton.creation = new ParallelAsyncOp(need.needs, requireNonNull(singleton.creation));
        }
        if (node.target() instanceof AssistedProductTarget && plan instanceof TieredOp product) {
          product.creation = new ParallelAsyncOp(need.needs, product.creation);
        } else {
          enterThrough(node, new ParallelAsyncOp(List.of(need), uses[node.id()]));
        }
      }
    }
  }

  private Op withCycleCheck(ServiceNode node, Op creation) {
    return node.isReentrant()
        ? new CycleCheckOp(container.cycleDetector(), node, compilable(node, creation))
        : creation;
  }

  /** Gives a creation that lies inside a wrapper a plan of its own. */
  private Op compilable(ServiceNode node, Op creation) {
    if (node.lifetime() == Lifetime.SINGLETON || node.depth() > DEEP) {
      return creation;
    }
    TransientOp plan = new TransientOp(compiler, Object.class);
    plan.creation = creation;
    return plan;
  }

  private Op creation(ServiceNode node, Instance instance) {
    BindingTarget target = node.target();
    if (target instanceof InstanceTarget given) {
      container.addContainerOwned(given.value());
      results.addGiven(given.value());
      return new ConstantOp(given.value());
    }
    if (target instanceof ProvidesTarget provides) {
      container.addContainerOwned(provides.module());
      results.addGiven(provides.module());
    }
    if (target instanceof AliasTarget) {
      return op(node.wiring().elements().get(0), node);
    }
    if (target instanceof CollectionTarget collection) {
      return new CollectionOp(
          of(node.wiring().elements(), node, Instance.USUAL, 0), collection.names());
    }
    if (target instanceof AssistedFactoryTarget) {
      return assistedFactory(node);
    }
    if (target instanceof MemberCycleTarget) {
      return creations.cycle(node);
    }
    InstanceOwnership ownership = creations.ownership(node);
    Op creation =
        node.cycle() != null
            ? elementOfCycle(node, instance)
            : creations.create(node, ownership, instance);
    if (node.declaration().orElse(null) instanceof Class<?> constructed) {
      creation = results.noting(creation, constructed);
    }
    return listeners.isEmpty() || target instanceof MembersTarget
        ? creation
        : new CreationListenerOp(listeners, ownership, compilable(node, creation));
  }

  private Op elementOfCycle(ServiceNode node, Instance instance) {
    ServiceNode cycle = requireNonNull(node.cycle());
    return new MemberCycleOp.ElementOp(
        instance == Instance.FRESH ? fresh(cycle) : uses[cycle.id()],
        cycle.wiring().elements().indexOf(new ServiceArgument(node)));
  }

  private Op assistedFactory(ServiceNode node) {
    ServiceNode[] products = new ServiceNode[node.wiring().elements().size()];
    Plan[] productPlans = new Plan[products.length];
    for (int i = 0; i < products.length; i++) {
      int index = i;
      products[i] = ((ServiceArgument) node.wiring().elements().get(i)).target();
      TieredOp plan = (TieredOp) plans[products[i].id()];
      productPlans[i] = plan;
      plan.upgrade = compiled -> productPlans[index] = compiled;
    }
    return new AssistedFactoryOp(
        container, node.wiring().invocations().get(0).handle(), products, productPlans);
  }

  @Override
  public Op[] of(List<Argument> arguments, ServiceNode owner, Instance instance, int offset) {
    Op[] ops = new Op[offset + arguments.size()];
    for (int i = 0; i < arguments.size(); i++) {
      Argument argument = arguments.get(i);
      // A fresh decorated service is fresh all the way in.
      boolean wrapped =
          instance == Instance.FRESH
              && argument instanceof ServiceArgument service
              && service.target() == owner.decorated();
      ops[offset + i] = wrapped ? fresh(requireNonNull(owner.decorated())) : op(argument, owner);
    }
    return ops;
  }

  private Op op(Argument argument, ServiceNode owner) {
    if (argument instanceof ServiceArgument service) {
      return uses[service.target().id()];
    }
    if (argument instanceof ConstantArgument constant) {
      return new ConstantOp(constant.value());
    }
    if (argument instanceof FreshArgument fresh) {
      return fresh(fresh.target());
    }
    if (argument instanceof OptionalArgument optional) {
      return optional.inner() == null
          ? new ConstantOp(Optional.empty())
          : new OptionalOp(op(optional.inner(), owner));
    }
    if (argument instanceof ProviderArgument provider) {
      return provider(provider, owner);
    }
    if (argument instanceof SuppliedArgument supplied) {
      return creations.supplied(supplied, owner);
    }
    if (argument instanceof Argument.ViewArgument view) {
      return new MappedOp(
          op(view.source(), owner), source -> CollectionViews.of(view.key(), source));
    }
    if (argument instanceof Argument.ListArgument list) {
      return new CollectionOp(of(list.elements(), owner, Instance.USUAL, 0), null);
    }
    if (argument instanceof AssistedArgument assisted) {
      return new PassedOp(assisted.index());
    }
    if (argument instanceof Argument.ContainerArgument own) {
      return new ConstantOp(own.wrapped() ? new OwnContainer(container) : container);
    }
    if (argument instanceof Argument.OwnerArgument) {
      return OwnerOp.INSTANCE;
    }
    if (argument instanceof NullArgument) {
      return PassedOp.NULL;
    }
    return argument instanceof ScopeArgument ? ContextOp.SCOPE : ContextOp.TEARDOWN;
  }

  private Op provider(ProviderArgument argument, ServiceNode owner) {
    InjectedProvider.Target target =
        new InjectedProvider.Target(
            argument.key(), binding(argument.inner(), owner), needsScope(argument.inner()));
    Op provider =
        owner.lifetime() == Lifetime.SINGLETON
            ? new ConstantOp(target.providerFor(null))
            : new ProviderOp(target);
    Class<?> type = argument.key().rawType();
    return type == Provider.class ? provider : new ProviderAdapterOp(type, provider);
  }

  private Op fresh(ServiceNode node) {
    ServiceNode target = targets[node.id()];
    return target.target() instanceof ScopeInputTarget ? uses[target.id()] : freshPlan(target);
  }

  private TransientOp freshPlan(ServiceNode node) {
    TransientOp plan = freshPlans.get(node);
    if (plan == null) {
      plan = new TransientOp(compiler, resultClass(node));
      freshPlans.put(node, plan);
      unplannedFresh.add(node);
    }
    return plan;
  }

  private Binding binding(Argument argument, ServiceNode owner) {
    if (argument instanceof ServiceArgument service) {
      return lookupOf(service.target());
    }
    Binding binding =
        new TransientBinding(container, owner, reached(argument), needsScope(argument));
    binding.accept(op(argument, owner));
    return checked(binding, reached(argument));
  }

  /** Returns the service whose turn at shutdown ends the use of a provider of this argument. */
  private static @Nullable ServiceNode reached(Argument argument) {
    if (argument instanceof ServiceArgument service) {
      return service.target();
    }
    if (argument instanceof FreshArgument fresh) {
      return fresh.target();
    }
    if (argument instanceof Argument.ViewArgument view) {
      return reached(view.source());
    }
    return argument instanceof OptionalArgument optional && optional.inner() != null
        ? reached(optional.inner())
        : null;
  }

  private static boolean needsScope(Argument argument) {
    if (argument instanceof ServiceArgument service) {
      return service.target().needsScope();
    }
    if (argument instanceof Argument.ViewArgument view) {
      return needsScope(view.source());
    }
    if (argument instanceof OptionalArgument optional) {
      return optional.inner() != null && needsScope(optional.inner());
    }
    return !(argument instanceof ProviderArgument
        || argument instanceof Argument.ContainerArgument);
  }
}
