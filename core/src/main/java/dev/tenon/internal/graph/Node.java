package dev.tenon.internal.graph;

import dev.tenon.InjectionPoint;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.registration.Recipe;
import dev.tenon.internal.registration.Site;
import dev.tenon.internal.support.ServiceDetails;
import dev.tenon.internal.support.Types;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** One service. The graph stage fills it in; nothing changes it afterwards. */
public final class Node implements ServiceGraph.Service, ServiceDetails {
  private static final int NO_ID = -1;

  private final Key<?> key;
  private final Lifetime lifetime;
  private Recipe recipe;
  private final Site site;

  final List<Edge> edges = new ArrayList<>(2);
  final List<InjectionPoint> supplied = new ArrayList<>(0);

  /** The constructor or factory, then the injected members. Empty if nothing is called. */
  final List<Invocation> invocations = new ArrayList<>(1);

  /** The target of an alias, or the elements of a collection. */
  final List<Link> parts = new ArrayList<>(0);

  /** The service that this decorator wraps. */
  @Nullable Node inner;

  /** The node whose slot {@code Scope.set} fills for this key. */
  @Nullable Node input;

  /** The first node seen to depend on this one, for paths in messages. */
  @Nullable Node dependent;

  @Nullable Point scopePoint;
  boolean takesTeardown;
  boolean reentrant;
  boolean needsScope;

  /** Whether it is scoped or takes the scope, or needs a service that does. */
  boolean needsScoped;

  boolean inherited;
  int depth;
  int id = NO_ID;

  Node(Key<?> key, Lifetime lifetime, Recipe recipe, Site site) {
    this.key = key;
    this.lifetime = lifetime;
    this.recipe = recipe;
    this.site = site;
  }

  @Override
  public Key<?> key() {
    return key;
  }

  @Override
  public Lifetime lifetime() {
    return lifetime;
  }

  @Override
  public String site() {
    return site.toString();
  }

  @Override
  public Optional<AnnotatedElement> declaration() {
    if (recipe instanceof Recipe.Construct construct) {
      return Optional.of(construct.implementation());
    }
    if (recipe instanceof Recipe.Provide provide) {
      return Optional.of(provide.method());
    }
    if (recipe instanceof Recipe.Product product) {
      return Optional.of(product.constructor().getDeclaringClass());
    }
    return recipe instanceof Recipe.Call call ? Optional.of(call.method()) : Optional.empty();
  }

  @Override
  public List<ServiceGraph.Dependency> dependencies() {
    return List.copyOf(edges);
  }

  @Override
  public List<InjectionPoint> suppliedPoints() {
    return List.copyOf(supplied);
  }

  @Override
  public boolean isInherited() {
    return inherited;
  }

  @Override
  public boolean isGiven() {
    return recipe instanceof Recipe.Instance
        || recipe instanceof Recipe.Settings
        || recipe instanceof Recipe.Input;
  }

  @Override
  public @Nullable Class<?> receiverClass() {
    if (recipe instanceof Recipe.Provide provide) {
      return provide.module().getClass();
    }
    return recipe instanceof Recipe.Call call ? call.receiver().rawType() : null;
  }

  Site place() {
    return site;
  }

  /** Whether it only stands for a missing class, to see what that would need. */
  boolean isUnregistered() {
    return id == NO_ID;
  }

  /** Turns a record of settings into the instance that was read. */
  void become(Object instance) {
    recipe = new Recipe.Instance(instance);
  }

  /** Forgets its links, to be linked again. */
  void unlink() {
    edges.clear();
    supplied.clear();
    invocations.clear();
    parts.clear();
  }

  public boolean hasTransientNeed() {
    return edges.stream().anyMatch(edge -> edge.target().lifetime == Lifetime.TRANSIENT);
  }

  /** Whether objects of this type are released at teardown. */
  public static boolean isResource(Class<?> type) {
    return AutoCloseable.class.isAssignableFrom(type)
        || ExecutorService.class.isAssignableFrom(type);
  }

  /** Its position among the nodes, from zero. */
  public int id() {
    return id;
  }

  public Recipe recipe() {
    return recipe;
  }

  public List<Invocation> invocations() {
    return invocations;
  }

  public List<Link> parts() {
    return parts;
  }

  public @Nullable Node inner() {
    return inner;
  }

  public @Nullable Node input() {
    return input;
  }

  /**
   * The node that this one is only another name for. An alias that overrides may need a cache of
   * its own.
   */
  public @Nullable Node sameAs() {
    Node target = recipe instanceof Recipe.Alias && input == null ? edges.get(0).target() : null;
    return target != null && target.lifetime == lifetime ? target : null;
  }

  public boolean takesTeardown() {
    return takesTeardown;
  }

  /** Whether its creation can lead back to itself, through a provider or an injected scope. */
  public boolean isReentrant() {
    return reentrant;
  }

  /** Whether it cannot be made without a scope. */
  public boolean needsScope() {
    return needsScope;
  }

  /** Whether its declared type shows that each creation leaves something to close. */
  public boolean isCloseable() {
    if (recipe instanceof Recipe.Construct construct) {
      return isResource(construct.implementation());
    }
    if (!(recipe instanceof Recipe.Run || recipe instanceof Recipe.Provide)
        || !isResource(key.rawType())) {
      return false;
    }
    for (Edge edge : edges) {
      Class<?> given = edge.target().key.rawType();
      if (edge.target().lifetime == Lifetime.SINGLETON
          && (key.rawType().isAssignableFrom(given) || given.isAssignableFrom(key.rawType()))) {
        // It may only be handing this singleton on; the result will tell.
        return false;
      }
    }
    return true;
  }

  /** The class that is constructed, where that says more than the key; else the key. */
  @Override
  public String toString() {
    if (recipe instanceof Recipe.Call call) {
      return Types.name(call.receiver().type()) + "." + call.method().getName() + "()";
    }
    if (recipe instanceof Recipe.Product product) {
      return Types.name(product.type());
    }
    return recipe instanceof Recipe.Construct construct
            && construct.implementation() != key.rawType()
        ? Types.name(construct.implementation())
        : key.toString();
  }
}
