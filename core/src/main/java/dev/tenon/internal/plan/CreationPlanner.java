package dev.tenon.internal.plan;

import dev.tenon.Lifetime;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.ServiceArgument;
import dev.tenon.internal.graph.Argument.SuppliedArgument;
import dev.tenon.internal.graph.Argument.TeardownArgument;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedProductTarget;
import dev.tenon.internal.registration.BindingTarget.MembersTarget;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import dev.tenon.internal.registration.BindingTarget.WiredTarget;
import dev.tenon.internal.runtime.AbstractContainer;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.InstanceOwnership.Closing;
import dev.tenon.internal.runtime.ResultInitializer;
import dev.tenon.internal.support.LifecycleMethods;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Plans how one object is created from its calls, and who closes it. {@link Planner} says what the
 * arguments are.
 */
final class CreationPlanner {
  /** Gives the operations of a call's arguments, after {@code offset} free places. */
  interface Arguments {
    Op[] of(List<Argument> arguments, ServiceNode owner, Instance instance, int offset);
  }

  private final AbstractContainer container;
  private final Arguments arguments;
  private final ResultInitializer initializer;
  private final @Nullable AsyncDependencyGraph together;

  /** Replaced for each plan that is added after build, since a batch in use takes no more calls. */
  InvokerBatches batches;

  CreationPlanner(
      AbstractContainer container,
      Arguments arguments,
      ResultInitializer initializer,
      InvokerBatches batches,
      @Nullable AsyncDependencyGraph together) {
    this.container = container;
    this.arguments = arguments;
    this.initializer = initializer;
    this.batches = batches;
    this.together = together;
  }

  InstanceOwnership ownership(ServiceNode node) {
    InstanceOwnership ownership =
        new InstanceOwnership(container, node, closing(node), node.key().rawType(), null);
    if (node.target() instanceof AssistedProductTarget product) {
      ownership.letThrough(product.declaredExceptions());
    } else if (node.target() instanceof WiredTarget) {
      ownership.leaveToCallerWithoutOwner();
    }
    ownership.initializeWith(initializer, node.hasFactory() && !node.isBorrowed());
    return ownership;
  }

  Op create(ServiceNode node, InstanceOwnership ownership, Instance instance) {
    List<CallOp> calls = calls(node, ownership, instance, PassedOp.RECEIVER);
    CallOp creator = calls.get(0);
    if (together != null && creator.invocation.async()) {
      boolean cached = instance == Instance.USUAL && node.lifetime() != Lifetime.TRANSIENT;
      return together.register(
          node, instance, new AsyncCreateOp(ownership, node.takesTeardown(), creator, cached));
    }
    boolean onlyConstructs =
        node.constructedClass() != null
            && calls.size() == 1
            && !node.takesTeardown()
            && ownership.closing() == Closing.NEVER;
    return onlyConstructs
        ? creator
        : new CreateOp(
            ownership,
            node.takesTeardown() ? CreateOp.Hooks.OWN : CreateOp.Hooks.NONE,
            result(node, creator.invocation),
            calls);
  }

  Op cycle(ServiceNode group) {
    List<MemberCycleOp.Member> members = new ArrayList<>();
    for (Argument element : group.wiring().elements()) {
      ServiceNode node = ((ServiceArgument) element).target();
      InstanceOwnership ownership = ownership(node);
      List<CallOp> calls = calls(node, ownership, Instance.USUAL, new PassedOp(members.size()));
      int callbacks = calls.size();
      while (callbacks > 1
          && calls.get(callbacks - 1).invocation.arguments().stream()
              .allMatch(TeardownArgument.class::isInstance)) {
        callbacks--;
      }
      members.add(
          new MemberCycleOp.Member(
              ownership,
              node.takesTeardown(),
              calls.get(0),
              calls.subList(1, callbacks),
              calls.subList(callbacks, calls.size())));
    }
    return new MemberCycleOp(members);
  }

  Op supplied(SuppliedArgument supplied, ServiceNode owner) {
    Invocation factory = supplied.factory();
    InstanceOwnership ownership =
        new InstanceOwnership(container, owner, Closing.NEVER, supplied.type(), supplied.point());
    CallOp call =
        new CallOp(
            factory,
            arguments.of(factory.arguments(), owner, Instance.USUAL, 0),
            ownership,
            batches.batchFor(factory));
    CreateOp.Result result =
        supplied.nullable() ? CreateOp.Result.OPTIONAL : resultOfFactory(factory);
    Op value = new CreateOp(ownership, CreateOp.Hooks.OUTER, result, List.of(call));
    return supplied.nullable() ? new NullableValueOp(ownership, value) : value;
  }

  private List<CallOp> calls(
      ServiceNode node, InstanceOwnership ownership, Instance instance, Op receiver) {
    List<CallOp> calls = new ArrayList<>(1);
    for (Invocation invocation : node.wiring().invocations()) {
      // Each call after the first injects a member of its result.
      Op[] ops = arguments.of(invocation.arguments(), node, instance, calls.isEmpty() ? 0 : 1);
      if (!calls.isEmpty()) {
        ops[0] = receiver;
      }
      calls.add(new CallOp(invocation, ops, ownership, batches.batchFor(invocation)));
    }
    return calls;
  }

  private static CreateOp.Result result(ServiceNode node, Invocation creator) {
    BindingTarget target = node.target();
    if (node.constructedClass() != null
        || target instanceof AssistedProductTarget
        || target instanceof MembersTarget) {
      return CreateOp.Result.AS_IS;
    }
    return target instanceof MethodCallTarget ? CreateOp.Result.OPTIONAL : resultOfFactory(creator);
  }

  private static CreateOp.Result resultOfFactory(Invocation factory) {
    return factory.async() ? CreateOp.Result.AWAITED : CreateOp.Result.CHECKED;
  }

  private static Closing closing(ServiceNode node) {
    BindingTarget target = node.target();
    if (target instanceof WiredTarget wired && !wired.service().closed()) {
      return Closing.NEVER;
    }
    Class<?> constructed = node.constructedClass();
    if (constructed != null) {
      return ServiceNode.isResource(constructed) ? Closing.ALWAYS : Closing.NEVER;
    }
    Class<?> type = node.key().rawType();
    boolean neverCloseable =
        target instanceof MethodCallTarget
            || target instanceof AssistedProductTarget
            || target instanceof MembersTarget
            || (Modifier.isFinal(type.getModifiers())
                && type != Optional.class
                && !ServiceNode.isResource(type)
                && new LifecycleMethods(type).preDestroy.isEmpty());
    if (neverCloseable) {
      return Closing.NEVER;
    }
    return node.isBorrowed() ? Closing.BORROWED : Closing.IF_UNOWNED;
  }
}
