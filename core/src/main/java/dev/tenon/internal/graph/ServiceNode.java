package dev.tenon.internal.graph;

import dev.tenon.Borrowed;
import dev.tenon.InjectionPoint;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.AliasTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedFactoryTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedProductTarget;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.FactoryTarget;
import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.registration.BindingTarget.ScopeInputTarget;
import dev.tenon.internal.registration.BindingTarget.SettingsTarget;
import dev.tenon.internal.registration.BindingTarget.WiredTarget;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.FactoryDefinition;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.support.DatabaseTypes;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.ServiceDetails;
import dev.tenon.internal.support.Types;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Describes one service. Providers let services refer to each other in a circle, so a node exists
 * before its edges do: the constructor of {@link DependencyGraph} adds its wiring and traits, and
 * nothing changes it afterwards.
 */
public final class ServiceNode implements ServiceGraph.Service, ServiceDetails {
  private static final int NO_ID = -1;

  private final int id;
  private final Key<?> key;
  private final Lifetime lifetime;
  private final BindingTarget target;
  private final RegistrationSource source;
  private final @Nullable ServiceNode decorated;
  private final @Nullable ServiceNode input;
  private ServiceWiring wiring = ServiceWiring.NONE;
  private ServiceTraits traits = ServiceTraits.NONE;

  private ServiceNode(
      int id,
      Key<?> key,
      Lifetime lifetime,
      BindingTarget target,
      RegistrationSource source,
      @Nullable ServiceNode decorated,
      @Nullable ServiceNode input) {
    this.id = id;
    this.key = key;
    this.lifetime = lifetime;
    this.target = target;
    this.source = source;
    this.decorated = decorated;
    this.input = target instanceof ScopeInputTarget ? this : input;
  }

  public static ServiceNode of(int id, Key<?> key, Lifetime lifetime, Declaration declaration) {
    return new ServiceNode(
        id, key, lifetime, declaration.target(), declaration.source(), null, null);
  }

  /**
   * Returns the node of a scope input's override. Callers still set the input, into a slot that
   * nothing reads.
   */
  public static ServiceNode replacingInput(
      int id, Key<?> key, Lifetime lifetime, Declaration declaration) {
    ServiceNode unread =
        new ServiceNode(
            NO_ID, key, Lifetime.SCOPED, new ScopeInputTarget(), declaration.source(), null, null);
    return new ServiceNode(
        id, key, lifetime, declaration.target(), declaration.source(), null, unread);
  }

  public static ServiceNode decorating(int id, ServiceNode inner, Declaration decorator) {
    return new ServiceNode(
        id, inner.key, inner.lifetime, decorator.target(), decorator.source(), inner, inner.input);
  }

  /**
   * Returns a node outside the graph for a missing class, to find out what that would need in turn.
   */
  public static ServiceNode unregistered(Key<?> key, ServiceNode dependent) {
    ServiceNode node =
        new ServiceNode(
            NO_ID,
            key,
            Lifetime.TRANSIENT,
            new ConstructorTarget(key.rawType()),
            dependent.source,
            null,
            null);
    node.traits = ServiceTraits.neededBy(dependent);
    return node;
  }

  void setWiring(ServiceWiring linked) {
    wiring = linked;
  }

  void setTraits(ServiceTraits derived) {
    traits = derived;
  }

  /** Returns its position among the nodes, from zero. */
  public int id() {
    return id;
  }

  public boolean isUnregistered() {
    return id == NO_ID;
  }

  @Override
  public Key<?> key() {
    return key;
  }

  @Override
  public Lifetime lifetime() {
    return lifetime;
  }

  public BindingTarget target() {
    return target;
  }

  public RegistrationSource source() {
    return source;
  }

  @Override
  public String site() {
    return source.toString();
  }

  /** Returns the service that this decorator wraps, or null. */
  public @Nullable ServiceNode decorated() {
    return decorated;
  }

  /** Returns the node whose slot {@code Scope.set} fills for this key, or null. */
  public @Nullable ServiceNode input() {
    return input;
  }

  public ServiceWiring wiring() {
    return wiring;
  }

  public List<DependencyEdge> edges() {
    return wiring.edges();
  }

  @Override
  public List<ServiceGraph.Dependency> dependencies() {
    return List.copyOf(wiring.edges());
  }

  @Override
  public List<InjectionPoint> suppliedPoints() {
    return wiring.suppliedPoints();
  }

  public boolean takesTeardown() {
    return wiring.takesTeardown();
  }

  public @Nullable ServiceNode dependent() {
    return traits.dependent();
  }

  public int depth() {
    return traits.depth();
  }

  @Override
  public boolean needsScope() {
    return traits.needsScope();
  }

  @Override
  public boolean holdsScoped() {
    return traits.holdsScoped();
  }

  public boolean isReentrant() {
    return traits.reentrant();
  }

  @Override
  public boolean isInherited() {
    return traits.inherited();
  }

  @Override
  public Optional<AnnotatedElement> declaration() {
    if (target instanceof ConstructorTarget constructed) {
      return Optional.of(constructed.implementation());
    }
    if (target instanceof ProvidesTarget provides) {
      return Optional.of(provides.method());
    }
    if (target instanceof WiredTarget wired) {
      return Optional.ofNullable(wired.service().declaration());
    }
    if (target instanceof AssistedProductTarget product) {
      return Optional.of(product.constructor().getDeclaringClass());
    }
    return target instanceof MethodCallTarget call ? Optional.of(call.method()) : Optional.empty();
  }

  @Override
  public boolean isGiven() {
    return target instanceof InstanceTarget
        || target instanceof SettingsTarget
        || target instanceof ScopeInputTarget;
  }

  @Override
  public @Nullable Object instance() {
    return target instanceof InstanceTarget given ? given.value() : null;
  }

  @Override
  public List<ServiceGraph.Service> heldServices() {
    return edges().stream()
        .filter(
            edge ->
                !(edge.isDeferred() && KnownAnnotation.isProvider(Types.raw(edge.point().type()))))
        .<ServiceGraph.Service>map(DependencyEdge::target)
        .toList();
  }

  @Override
  public boolean isAlias() {
    return target instanceof AliasTarget;
  }

  @Override
  public boolean canLookUp() {
    return wiring.reachesScope()
        || wiring.invocations().stream()
            .flatMap(call -> call.arguments().stream())
            .anyMatch(
                argument -> argument instanceof Argument.ContainerArgument own && !own.wrapped());
  }

  /** Whether a factory or a {@code @Provides} method of Tenon's returns its objects. */
  public boolean hasFactory() {
    return target instanceof FactoryTarget || target instanceof ProvidesTarget;
  }

  /** Returns the class of its objects, or of their content if they are {@code Optional}s. */
  public Class<?> contentClass() {
    Type content = Types.unwrap(key.type(), Optional.class);
    return content != null ? Types.raw(content) : key.rawType();
  }

  @Override
  public @Nullable Class<?> receiverClass() {
    if (target instanceof ProvidesTarget provides) {
      return provides.module().getClass();
    }
    if (target instanceof WiredTarget wired) {
      return wired.service().receiver();
    }
    return target instanceof MethodCallTarget call ? call.receiver().rawType() : null;
  }

  @Override
  public List<Class<?>> helperClasses() {
    return target instanceof WiredTarget wired ? wired.service().helpers() : List.of();
  }

  /** Returns the class that is constructed for this registration, or null. */
  public @Nullable Class<?> constructedClass() {
    if (target instanceof WiredTarget wired) {
      return wired.service().constructedClass();
    }
    return target instanceof ConstructorTarget constructed ? constructed.implementation() : null;
  }

  /** Returns the node that creates this one with the rest of its cycle, or null. */
  public @Nullable ServiceNode cycle() {
    return target instanceof ConstructorTarget && !wiring.elements().isEmpty()
        ? ((Argument.ServiceArgument) wiring.elements().get(0)).target()
        : null;
  }

  public boolean hasTransientDependency() {
    return edges().stream().anyMatch(edge -> edge.target().lifetime == Lifetime.TRANSIENT);
  }

  /**
   * Whether the edge's target is created in this service's scope, now or by an assisted factory.
   */
  public boolean sharesScopeWith(DependencyEdge edge) {
    return !edge.isDeferred() || edge.isInSameScope() || target instanceof AssistedFactoryTarget;
  }

  /**
   * Returns the node that this one is only another name for, or null. An alias that overrides may
   * need a cache of its own.
   */
  public @Nullable ServiceNode aliasedNode() {
    if (!(target instanceof AliasTarget) || input != null || edges().isEmpty()) {
      return null;
    }
    ServiceNode aliased = edges().get(0).target();
    return aliased.lifetime == lifetime ? aliased : null;
  }

  /** Returns the service at the end of this one's chain of aliases, whatever their lifetimes. */
  public ServiceNode behindAliases() {
    ServiceNode node = this;
    for (int hops = 0;
        hops <= DependencyGraph.MAX_DEPTH
            && node.target instanceof AliasTarget
            && !node.edges().isEmpty();
        hops++) {
      node = node.edges().get(0).target();
    }
    return node;
  }

  /** Whether objects of this type are released at teardown. */
  public static boolean isResource(Class<?> type) {
    return AutoCloseable.class.isAssignableFrom(type)
        || ExecutorService.class.isAssignableFrom(type);
  }

  /** Whether a factory gives it, and is declared to hand on what something else owns. */
  private boolean isMarkedBorrowed() {
    return target instanceof FactoryTarget factory
        ? FactoryDefinition.of(factory.factory()).borrowed()
        : declaration().orElse(null) instanceof Method method
            && method.isAnnotationPresent(Borrowed.class);
  }

  /**
   * Whether its factory's result is never closed. A pool is made to outlive a scope, so one that
   * varies with the scope, like a tenant's, counts as borrowed without being marked.
   */
  public boolean isBorrowed() {
    if (constructedClass() != null) {
      return false;
    }
    return isMarkedBorrowed() || (variesWithScope() && DatabaseTypes.isPool(contentClass()));
  }

  private boolean variesWithScope() {
    if (lifetime != Lifetime.TRANSIENT) {
      return lifetime == Lifetime.SCOPED;
    }
    return holdsScoped() || edges().stream().anyMatch(edge -> edge.target().holdsScoped());
  }

  /** Whether its declared type shows that each creation leaves something to close. */
  public boolean isCloseable() {
    if (target instanceof ConstructorTarget constructed) {
      return isResource(constructed.implementation());
    }
    if (!hasFactory() || !isResource(key.rawType()) || isMarkedBorrowed()) {
      return false;
    }
    for (DependencyEdge edge : edges()) {
      Class<?> given = edge.target().key.rawType();
      if (edge.target().lifetime == Lifetime.SINGLETON
          && (key.rawType().isAssignableFrom(given) || given.isAssignableFrom(key.rawType()))) {
        // It may only be returning this singleton; the result will tell.
        return false;
      }
    }
    return true;
  }

  /** Returns the class that is constructed, where that says more than the key; else the key. */
  @Override
  public String toString() {
    if (target instanceof MethodCallTarget call) {
      return Types.name(call.receiver().type()) + "." + call.method().getName() + "()";
    }
    if (target instanceof AssistedProductTarget product) {
      return Types.name(product.type());
    }
    Class<?> constructed = constructedClass();
    return constructed != null && constructed != key.rawType()
        ? Types.name(constructed)
        : key.toString();
  }
}
