package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.CreationListener;
import dev.tenon.Lifetime;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.AssistedArgument;
import dev.tenon.internal.graph.Argument.FreshArgument;
import dev.tenon.internal.graph.Argument.NullArgument;
import dev.tenon.internal.graph.Argument.OptionalArgument;
import dev.tenon.internal.graph.Argument.ProviderArgument;
import dev.tenon.internal.graph.Argument.ScopeArgument;
import dev.tenon.internal.graph.Argument.ServiceArgument;
import dev.tenon.internal.graph.Argument.SuppliedArgument;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.AliasTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedFactoryTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedProductTarget;
import dev.tenon.internal.registration.BindingTarget.CollectionTarget;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.runtime.AbstractContainer;
import dev.tenon.internal.runtime.Binding;
import dev.tenon.internal.runtime.InjectedProvider;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ScopedBinding;
import dev.tenon.internal.runtime.SingletonBinding;
import dev.tenon.internal.runtime.TransientBinding;
import jakarta.inject.Provider;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns a validated graph into plans, and gives the container a binding for each key.
 *
 * <p>The first pass gives each node an empty plan and a binding, since providers let plans refer to
 * each other in a circle. The second fills each plan with its tree of {@link Op}s. Plans for
 * {@code @Fresh} instances are added as they are needed.
 */
public final class Planner {
  private final SlotLayout slots;
  private final List<CreationListener> listeners;
  private final AbstractContainer container;
  private final PlanCompiler compiler;

  // By node id. An alias has the entries of its target.
  private final ServiceNode[] targets;
  private final Binding[] bindings;
  private final TieredPlan[] plans;

  /** What a dependent runs to get the service. */
  private final Op[] uses;

  private final Map<ServiceNode, TieredPlan> renewals = new HashMap<>();
  private final Deque<ServiceNode> unplannedRenewals = new ArrayDeque<>();

  /** Null unless asynchronous factories start together. */
  private final @Nullable AsyncDependencyGraph together;

  private Planner(
      int size, SlotLayout slots, RegistrationSet registry, AbstractContainer container) {
    this.slots = slots;
    this.listeners = registry.listeners;
    this.compiler = new PlanCompiler(registry.compileAfter);
    this.container = container;
    this.together = registry.asyncTogether ? new AsyncDependencyGraph(slots) : null;
    targets = new ServiceNode[size];
    bindings = new Binding[size];
    plans = new TieredPlan[size];
    uses = new Op[size];
  }

  public static void plan(
      DependencyGraph graph,
      SlotLayout slots,
      RegistrationSet registry,
      AbstractContainer container) {
    Planner planner = new Planner(graph.nodes().size(), slots, registry, container);
    for (ServiceNode node : graph.nodes()) {
      planner.bind(node);
    }
    for (ServiceNode node : graph.nodes()) {
      if (planner.targets[node.id()] == node) {
        planner.plans[node.id()].tree = planner.tree(node);
      }
    }
    while (!planner.unplannedRenewals.isEmpty()) {
      ServiceNode node = planner.unplannedRenewals.remove();
      planner.renewal(node).tree = planner.watched(node, planner.creation(node, true));
    }
    if (planner.together != null) {
      planner.startTogether(planner.together, graph);
    }
    for (ServiceNode node : graph.byKey().values()) {
      container.expose(node.key(), planner.bindings[node.id()]);
    }
  }

  private void bind(ServiceNode node) {
    int id = node.id();
    ServiceNode original = node.aliasedNode();
    if (original != null) {
      int target = original.id();
      targets[id] = targets[target];
      bindings[id] = bindings[target];
      uses[id] = uses[target];
      return;
    }
    TieredPlan plan = new TieredPlan(compiler);
    targets[id] = node;
    plans[id] = plan;
    uses[id] = node.lifetime() == Lifetime.SCOPED ? new ReadScopedOp(slots.slot(node), plan) : plan;
    if (node.lifetime() == Lifetime.SINGLETON) {
      SingletonBinding holder = new SingletonBinding(container, node, plan);
      if (node.target() instanceof InstanceTarget instance) {
        holder.preset(instance.value());
      }
      bindings[id] = holder;
    } else {
      bindings[id] =
          node.lifetime() == Lifetime.SCOPED
              ? new ScopedBinding(container, node, plan, slots.slot(node))
              : new TransientBinding(container, node, node, plan, node.needsScope());
    }
    plan.upgrade = bindings[id];
    if (node.isInherited()) {
      uses[id] = new InheritedOp(uses[id]);
      enterThrough(node, uses[id]);
    }
    if (node.input() != null) {
      bindings[id].acceptInput(slots.slot(node.input()));
    }
  }

  /** Has a resolution of this service run {@code op}, and not go straight to its compiled code. */
  private void enterThrough(ServiceNode node, Op op) {
    plans[node.id()].upgrade = null;
    bindings[node.id()].accept(new TieredPlan(compiler, op));
  }

  private void startTogether(AsyncDependencyGraph async, DependencyGraph graph) {
    for (ServiceNode node : graph.nodes()) {
      SingletonBinding holder = bindings[node.id()] instanceof SingletonBinding own ? own : null;
      AsyncDependency need = async.add(node, holder);
      if (need != null && !need.needs.isEmpty() && targets[node.id()] == node) {
        TieredPlan plan = plans[node.id()];
        if (plan.tree instanceof SingletonOp shared && node.hasTransientDependency()) {
          plan.tree =
              new SingletonOp(
                  shared.holder(),
                  new ParallelAsyncOp(need.needs, shared.creation()),
                  shared.async());
        }
        enterThrough(node, new ParallelAsyncOp(List.of(need), uses[node.id()]));
      }
    }
  }

  private Op tree(ServiceNode node) {
    if (node.target() instanceof ScopeInputTarget) {
      return new Leaves.MissingInputOp(slots.slot(node), node.key());
    }
    Op creation = creation(node, false);
    if (node.lifetime() == Lifetime.SCOPED) {
      // A cycle through a provider is reported from its first service, which must hold its claim.
      List<Op> early =
          creation instanceof CreateOp plain && !node.isReentrant()
              ? plain.repeatableNeeds()
              : null;
      return new CreateScopedOp(slots.slot(node), node, early, creation);
    }
    if (node.lifetime() == Lifetime.SINGLETON) {
      return new SingletonOp(
          (SingletonBinding) bindings[node.id()],
          creation,
          together == null ? null : together.creation(node));
    }
    if (node.target() instanceof AssistedProductTarget) {
      // With other arguments each time, a product may well lead to another of its kind.
      (creation instanceof CreationListenerOp observed ? observed.creation() : plans[node.id()])
              .takesArguments =
          true;
      return creation;
    }
    return watched(node, creation);
  }

  private Op watched(ServiceNode node, Op creation) {
    return node.isReentrant()
        ? new CycleCheckOp(container.trail(), node, new TieredPlan(compiler, creation))
        : creation;
  }

  private Op creation(ServiceNode node, boolean renewing) {
    BindingTarget target = node.target();
    if (target instanceof InstanceTarget instance) {
      container.addContainerOwned(instance.value());
      return new Leaves.ConstantOp(instance.value());
    }
    if (target instanceof ProvidesTarget provide) {
      container.addContainerOwned(provide.module());
    }
    if (target instanceof AliasTarget) {
      return op(node.wiring().elements().get(0), node);
    }
    if (target instanceof CollectionTarget gather) {
      return new Leaves.CollectionOp(
          List.of(ops(node.wiring().elements(), node, false)), gather.names());
    }
    if (target instanceof AssistedFactoryTarget) {
      return assistedFactory(node);
    }
    InstanceOwnership ownership =
        new InstanceOwnership(container, node, closing(node), node.key().rawType(), null);
    Op creation = calls(node, ownership, renewing);
    return listeners.isEmpty()
        ? creation
        : new CreationListenerOp(listeners, ownership, new TieredPlan(compiler, creation));
  }

  private Op calls(ServiceNode node, InstanceOwnership ownership, boolean renewing) {
    BindingTarget target = node.target();
    List<UserCodeCall> calls = new ArrayList<>(node.wiring().invocations().size());
    for (Invocation invocation : node.wiring().invocations()) {
      Op[] arguments = ops(invocation.arguments(), node, renewing);
      if (together != null && invocation.async()) {
        boolean cached = !renewing && node.lifetime() != Lifetime.TRANSIENT;
        UserCodeCall factory =
            new UserCodeCall(invocation, arguments, UserCodeCall.Result.AS_IS, ownership);
        return together.register(
            node, renewing, new AsyncCreateOp(ownership, node.takesTeardown(), factory, cached));
      }
      UserCodeCall.Result result =
          target instanceof ConstructorTarget || target instanceof AssistedProductTarget
              ? UserCodeCall.Result.AS_IS
              : target instanceof MethodCallTarget
                  ? UserCodeCall.Result.OPTIONAL
                  : resultOfFactory(invocation);
      calls.add(new UserCodeCall(invocation, arguments, result, ownership));
    }
    return new CreateOp(ownership, node.takesTeardown(), calls.remove(0), calls);
  }

  private Op assistedFactory(ServiceNode node) {
    ServiceNode[] products = new ServiceNode[node.wiring().elements().size()];
    Plan[] makers = new Plan[products.length];
    for (int i = 0; i < makers.length; i++) {
      int index = i;
      products[i] = ((ServiceArgument) node.wiring().elements().get(i)).target();
      TieredPlan plan = plans[products[i].id()];
      makers[i] = plan;
      plan.upgrade = compiled -> makers[index] = compiled;
    }
    return new AssistedFactoryOp(
        container, node.wiring().invocations().get(0).handle(), products, makers);
  }

  private static UserCodeCall.Result resultOfFactory(Invocation factory) {
    return factory.async() ? UserCodeCall.Result.AWAITED : UserCodeCall.Result.NOT_NULL;
  }

  private static InstanceOwnership.Closing closing(ServiceNode node) {
    if (node.target() instanceof ConstructorTarget) {
      return node.isCloseable()
          ? InstanceOwnership.Closing.ALWAYS
          : InstanceOwnership.Closing.NEVER;
    }
    Class<?> type = node.key().rawType();
    boolean neverCloseable =
        node.target() instanceof MethodCallTarget
            || node.target() instanceof AssistedProductTarget
            || (Modifier.isFinal(type.getModifiers())
                && type != Optional.class
                && !ServiceNode.isResource(type));
    return neverCloseable ? InstanceOwnership.Closing.NEVER : InstanceOwnership.Closing.IF_UNOWNED;
  }

  private Op[] ops(List<Argument> links, ServiceNode owner, boolean renewing) {
    Op[] ops = new Op[links.size()];
    for (int i = 0; i < ops.length; i++) {
      Argument link = links.get(i);
      // A fresh decorated service is fresh all the way in.
      boolean wrapped =
          renewing
              && link instanceof ServiceArgument direct
              && direct.target() == owner.decorated();
      ops[i] = wrapped ? renewed(requireNonNull(owner.decorated())) : op(link, owner);
    }
    return ops;
  }

  private Op op(Argument link, ServiceNode owner) {
    if (link instanceof ServiceArgument direct) {
      return uses[direct.target().id()];
    }
    if (link instanceof FreshArgument renewed) {
      return renewed(renewed.target());
    }
    if (link instanceof OptionalArgument maybe) {
      return maybe.inner() == null
          ? new Leaves.ConstantOp(Optional.empty())
          : new Leaves.OptionalOp(op(maybe.inner(), owner));
    }
    if (link instanceof ProviderArgument lazy) {
      InjectedProvider.Target target =
          new InjectedProvider.Target(
              lazy.key(), binding(lazy.inner(), owner), needsScope(lazy.inner()));
      Op provider =
          owner.lifetime() == Lifetime.SINGLETON
              ? new Leaves.ConstantOp(new InjectedProvider(target, null))
              : new Leaves.ProviderOp(target);
      Class<?> factoryType = lazy.key().rawType();
      return factoryType == Provider.class
          ? provider
          : new ProviderAdapterOp(factoryType, provider);
    }
    if (link instanceof SuppliedArgument supplied) {
      Invocation factory = supplied.factory();
      InstanceOwnership ownership =
          new InstanceOwnership(
              container, owner, InstanceOwnership.Closing.NEVER, supplied.type(), supplied.point());
      return new SuppliedValueOp(
          new UserCodeCall(
              factory, ops(factory.arguments(), owner, false), resultOfFactory(factory), ownership),
          ownership);
    }
    if (link instanceof AssistedArgument given) {
      return new Leaves.AssistedArgumentOp(given.index());
    }
    if (link instanceof NullArgument) {
      return Leaves.AssistedArgumentOp.NOTHING;
    }
    return link instanceof ScopeArgument ? new Leaves.ScopeOp() : new Leaves.TeardownOp();
  }

  private Op renewed(ServiceNode node) {
    ServiceNode target = targets[node.id()];
    return target.target() instanceof ScopeInputTarget ? uses[target.id()] : renewal(target);
  }

  private TieredPlan renewal(ServiceNode node) {
    TieredPlan plan = renewals.get(node);
    if (plan == null) {
      plan = new TieredPlan(compiler);
      renewals.put(node, plan);
      unplannedRenewals.add(node);
    }
    return plan;
  }

  private Binding binding(Argument link, ServiceNode owner) {
    if (link instanceof ServiceArgument direct) {
      return bindings[direct.target().id()];
    }
    return new TransientBinding(
        container,
        owner,
        reached(link),
        new TieredPlan(compiler, op(link, owner)),
        needsScope(link));
  }

  /** The service whose turn at shutdown ends the use of a provider of this link. */
  private static @Nullable ServiceNode reached(Argument link) {
    if (link instanceof ServiceArgument direct) {
      return direct.target();
    }
    if (link instanceof FreshArgument renewed) {
      return renewed.target();
    }
    return link instanceof OptionalArgument maybe && maybe.inner() != null
        ? reached(maybe.inner())
        : null;
  }

  private static boolean needsScope(Argument link) {
    if (link instanceof ServiceArgument direct) {
      return direct.target().needsScope();
    }
    if (link instanceof OptionalArgument maybe) {
      return maybe.inner() != null && needsScope(maybe.inner());
    }
    return !(link instanceof ProviderArgument);
  }
}
