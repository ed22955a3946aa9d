package dev.tenon.internal.link;

import static java.util.Objects.requireNonNull;

import dev.tenon.Container;
import dev.tenon.Factory;
import dev.tenon.Fresh;
import dev.tenon.Key;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.ValueSupplier;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.ConstantArgument;
import dev.tenon.internal.graph.Argument.NullArgument;
import dev.tenon.internal.graph.Argument.OptionalArgument;
import dev.tenon.internal.graph.Argument.ProviderArgument;
import dev.tenon.internal.graph.Argument.ScopeArgument;
import dev.tenon.internal.graph.Argument.SuppliedArgument;
import dev.tenon.internal.graph.Argument.TeardownArgument;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.FactoryDefinition;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinValueClass;
import dev.tenon.internal.support.OwnContainer;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides what each injection point receives, and records the edges. */
final class InjectionPointLinker {
  /** Stands in after an error, when no plan will be created. */
  private static final Argument UNRESOLVED = new OptionalArgument(null);

  private final NodeTable nodes;
  private final Map<Class<? extends Annotation>, ValueSupplier<?>> suppliers;
  private final ErrorCollector errors;

  InjectionPointLinker(
      NodeTable nodes,
      Map<Class<? extends Annotation>, ValueSupplier<?>> suppliers,
      ErrorCollector errors) {
    this.nodes = nodes;
    this.suppliers = suppliers;
    this.errors = errors;
  }

  Argument link(WiringBuilder wiring, DefaultInjectionPoint point) {
    return link(wiring, point, LookupMode.DIRECT);
  }

  /** Unless the mode requires it, a service that is not registered gives a {@link NullArgument}. */
  Argument link(WiringBuilder wiring, DefaultInjectionPoint point, LookupMode requested) {
    ServiceNode node = wiring.node;
    if (Types.hasVariable(point.type())) {
      errors.add(
          node,
          point,
          node + " depends on " + Types.name(point.type()) + ", whose type argument is unknown.",
          "Register it under a key with type arguments, or for all of them with addGeneric.");
      return UNRESOLVED;
    }
    LookupMode mode = requested;
    Annotation chosen = null;
    for (Annotation annotation : point.annotations) {
      if (annotation instanceof Fresh) {
        mode = mode.fresh();
      }
      if (suppliers.containsKey(annotation.annotationType())
          || KnownAnnotation.isQualifier(annotation)) {
        if (chosen != null && !QualifierValue.areSame(chosen, annotation)) {
          errors.add(
              node,
              point,
              node
                  + " has both @"
                  + chosen.annotationType().getSimpleName()
                  + " and @"
                  + annotation.annotationType().getSimpleName()
                  + " on one injection point.",
              "Keep one, or register a Factory.");
          return UNRESOLVED;
        }
        chosen = annotation;
      } else if (!isSupported(node, point, annotation)) {
        return UNRESOLVED;
      }
    }
    KotlinValueClass valueClass = point.valueClass();
    Key<?> key = Key.of(valueClass != null ? valueClass.type() : point.type());
    if (chosen == null) {
      return linkKey(wiring, point, key, mode);
    }
    ValueSupplier<?> supplier = suppliers.get(chosen.annotationType());
    if (supplier != null) {
      return linkSupplied(wiring, point, supplier, chosen);
    }
    key = key.qualifiedBy(chosen);
    // A qualifier says which of the underlying values a value class is meant to hold.
    if (valueClass != null
        && nodes.find(key) == null
        && nodes.find(key.withType(point.type())) != null) {
      key = key.withType(point.type());
    }
    return linkKey(wiring, point, key, mode);
  }

  private boolean isSupported(
      ServiceNode node, DefaultInjectionPoint point, Annotation annotation) {
    String name = annotation.annotationType().getName();
    if (KnownAnnotation.NEEDS_SUPPLIER.matches(annotation)) {
      errors.add(
          node,
          point,
          node + " has @" + name + " on an injection point, which Tenon does not support.",
          "Serve it with supply("
              + annotation.annotationType().getSimpleName()
              + ".class, ...), or inject a registered service, such as a record from addSettings.");
      return false;
    }
    if (KnownAnnotation.of(annotation) == KnownAnnotation.ASSISTED) {
      errors.add(
          node,
          point,
          node + " has @" + name + " on an injection point that no factory fills.",
          "Put it on a constructor's parameter, and create the class through an interface given to addAssisted.");
      return false;
    }
    return true;
  }

  /** Links the call of a service's own factory. */
  Invocation linkFactory(WiringBuilder wiring, Factory<?> factory) {
    return linkFactory(wiring, factory, null);
  }

  /** The edges start at {@code point} if the factory fills one, else at its own parameters. */
  private Invocation linkFactory(
      WiringBuilder wiring, Factory<?> factory, @Nullable DefaultInjectionPoint point) {
    FactoryDefinition definition = FactoryDefinition.of(factory);
    List<Argument> arguments = new ArrayList<>();
    arguments.add(new ConstantArgument(definition.function()));
    for (Key<?> key : definition.dependencies()) {
      DefaultInjectionPoint start =
          point != null
              ? point
              : DefaultInjectionPoint.synthetic(
                  "dependency # of its factory", arguments.size() - 1, key);
      Argument argument = find(wiring, start, key, LookupMode.DIRECT);
      arguments.add(argument != null ? argument : missing(wiring.node, start, key));
    }
    if (definition.listed()) {
      arguments =
          List.of(
              arguments.get(0), new Argument.ListArgument(arguments.subList(1, arguments.size())));
    }
    Invocation call = Invocation.ofOpened(definition.method(), arguments);
    return definition.async() ? call.asAsync() : call;
  }

  /** Links to a registered service, and to nothing else. */
  Argument linkService(WiringBuilder wiring, DefaultInjectionPoint point, Key<?> key) {
    ServiceNode target = nodes.findOrAutoRegister(key);
    if (target == null) {
      errors.addMissing(key, wiring.node, point);
      return UNRESOLVED;
    }
    return wiring.addDependency(point, target, LookupMode.DIRECT);
  }

  @SuppressWarnings("unchecked") // The supplier was registered for this annotation's type.
  private Argument linkSupplied(
      WiringBuilder wiring,
      DefaultInjectionPoint point,
      ValueSupplier<?> supplier,
      Annotation annotation) {
    ServiceNode node = wiring.node;
    if (node.isUnregistered()) {
      return UNRESOLVED;
    }
    String name = "@" + annotation.annotationType().getSimpleName();
    Factory<?> factory;
    try {
      factory =
          requireNonNull(
              ((ValueSupplier<Annotation>) supplier).factory(annotation, point),
              "Its ValueSupplier returned null.");
    } catch (RuntimeException e) {
      errors.add(
          node,
          point,
          node + " cannot be given its " + name + " value.",
          e.getMessage() != null ? e.getMessage() : e.toString());
      return UNRESOLVED;
    }
    wiring.suppliedPoints.add(point);
    Invocation call = linkFactory(wiring, factory, point);
    return new SuppliedArgument(
        call,
        Types.raw(point.type()),
        name + " on " + point,
        !call.async() && (point.takesNull() || point.hasDefault()));
  }

  Argument linkKey(WiringBuilder wiring, DefaultInjectionPoint point, Key<?> key, LookupMode mode) {
    // Reading type annotations is slow, so it waits until the answer matters.
    boolean takesNull = nodes.registersOnDemand() && point.isNullable();
    Argument argument = find(wiring, point, key, takesNull ? mode.optional() : mode);
    if (argument != null) {
      return argument;
    }
    if (!mode.isRequired() || isMarkedOptional(point)) {
      Type provided = providedType(key);
      errors.addSkipped(provided == null ? key : key.withType(provided), wiring.node, point);
    }
    return !mode.isRequired() || point.takesNull() || point.hasDefault()
        ? new NullArgument()
        : missing(wiring.node, point, key);
  }

  private static boolean isMarkedOptional(DefaultInjectionPoint point) {
    Annotation inject = KnownAnnotation.INJECT.findIn(point.annotations);
    return inject != null && KnownAnnotation.isOptional(inject);
  }

  private Argument missing(ServiceNode node, DefaultInjectionPoint point, Key<?> key) {
    Key<?> missing = key;
    for (Type inner; (inner = providedType(missing)) != null; ) {
      missing = key.withType(inner);
    }
    errors.addMissing(missing, node, point);
    return UNRESOLVED;
  }

  private static @Nullable Type providedType(Key<?> key) {
    return KnownAnnotation.isProvider(key.rawType())
        ? Types.unwrap(key.type(), key.rawType())
        : null;
  }

  private @Nullable Argument find(
      WiringBuilder wiring, DefaultInjectionPoint point, Key<?> key, LookupMode mode) {
    ServiceNode target = findNode(wiring.node, key, mode);
    if (target != null) {
      return wiring.addDependency(point, target, mode);
    }
    ServiceNode collection = nodes.findSourceOfView(key);
    if (collection != null) {
      return new Argument.ViewArgument(key, wiring.addDependency(point, collection, mode));
    }
    Type provided = providedType(key);
    if (provided != null) {
      Argument inner = find(wiring, point, key.withType(provided), mode.deferred());
      return inner == null ? null : new ProviderArgument(key, inner);
    }
    Type optional = Types.unwrap(key.type(), Optional.class);
    if (optional != null) {
      return new OptionalArgument(find(wiring, point, key.withType(optional), mode.optional()));
    }
    return key.isQualified() ? null : builtIn(wiring, point, key.type(), mode);
  }

  private @Nullable ServiceNode findNode(ServiceNode node, Key<?> key, LookupMode mode) {
    boolean isOwnKey =
        key.equals(node.key()) || (!key.isQualified() && key.type().equals(node.key().type()));
    if (node.decorated() != null && isOwnKey) {
      return node.decorated();
    }
    return mode.isRequired() ? nodes.findOrAutoRegister(key) : nodes.findOptional(node, key);
  }

  private @Nullable Argument builtIn(
      WiringBuilder wiring, DefaultInjectionPoint point, Type type, LookupMode mode) {
    if (type == Container.class || type == OwnContainer.class) {
      return new Argument.ContainerArgument(type == OwnContainer.class);
    }
    if (type == Scope.class) {
      wiring.reachesScope = true;
      if (!mode.isDeferred()) {
        wiring.scopePoint = point;
      }
      return new ScopeArgument();
    }
    if (type != Teardown.class) {
      return null;
    }
    if (mode.isDeferred()) {
      errors.add(
          wiring.node,
          point,
          wiring.node + " takes its Teardown through a Provider.",
          "Inject Teardown itself; it can be kept and used later.");
    }
    wiring.takesTeardown = true;
    return new TeardownArgument();
  }
}
