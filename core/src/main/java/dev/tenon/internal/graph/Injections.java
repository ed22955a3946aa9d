package dev.tenon.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.tenon.Factory;
import dev.tenon.Fresh;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.ValueSupplier;
import dev.tenon.internal.types.Types;
import jakarta.inject.Provider;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out what each injection point receives, and records the edges. */
final class Injections {
  /** Stands in after a fault, when no plan will be made. */
  private static final Link BROKEN = new Link.Maybe(null);

  private final Nodes nodes;
  private final Map<Class<? extends Annotation>, ValueSupplier<?>> sources;
  private final Faults faults;

  Injections(
      Nodes nodes, Map<Class<? extends Annotation>, ValueSupplier<?>> sources, Faults faults) {
    this.nodes = nodes;
    this.sources = sources;
    this.faults = faults;
  }

  Link link(Node node, Point point) {
    if (Types.hasVariable(point.type())) {
      faults.add(
          node,
          point,
          node + " depends on " + Types.name(point.type()) + ", whose type argument is unknown.",
          "Register it under a key with type arguments, or for all of them with addGeneric.");
      return BROKEN;
    }
    Key<?> key = Key.of(point.type());
    boolean fresh = false;
    Annotation chosen = null;
    for (Annotation annotation : point.annotations) {
      fresh |= annotation instanceof Fresh;
      if (sources.containsKey(annotation.annotationType())
          || annotation.annotationType().isAnnotationPresent(Qualifier.class)) {
        if (chosen != null) {
          faults.add(
              node,
              point,
              node
                  + " has both @"
                  + chosen.annotationType().getSimpleName()
                  + " and @"
                  + annotation.annotationType().getSimpleName()
                  + " on one injection point.",
              "Keep one.");
          return BROKEN;
        }
        chosen = annotation;
      }
    }
    if (chosen == null) {
      return required(node, point, key, fresh);
    }
    ValueSupplier<?> source = sources.get(chosen.annotationType());
    return source != null
        ? supplied(node, point, source, chosen)
        : required(node, point, key.qualifiedBy(chosen), fresh);
  }

  /**
   * The call of a factory. Its edges start at {@code point} if it fills one, else at its own
   * parameters.
   */
  Invocation factory(Node node, Factory<?> factory, @Nullable Point point) {
    FactoryParts parts = FactoryParts.of(factory);
    List<Link> links = new ArrayList<>();
    for (Key<?> key : parts.dependencies()) {
      links.add(
          required(
              node,
              point != null
                  ? point
                  : Point.described("dependency # of its factory", links.size(), key),
              key,
              false));
    }
    return new Invocation(parts.handle(), links, null, parts.async());
  }

  /** A link to a registered service, and to nothing else. */
  Link service(Node node, Point point, Key<?> key) {
    Node target = nodes.find(key);
    if (target == null) {
      faults.missing(key, node, point);
      return BROKEN;
    }
    return edge(node, point, target, false, false);
  }

  @SuppressWarnings("unchecked") // The source was registered for this annotation's type.
  private Link supplied(Node node, Point point, ValueSupplier<?> source, Annotation annotation) {
    Factory<?> factory;
    try {
      factory =
          requireNonNull(
              ((ValueSupplier<Annotation>) source).factory(annotation, point),
              "Its ValueSupplier returned null.");
    } catch (RuntimeException e) {
      faults.add(
          node,
          point,
          node + " cannot be given its @" + annotation.annotationType().getSimpleName() + " value.",
          e.getMessage() != null ? e.getMessage() : e.toString());
      return BROKEN;
    }
    node.supplied.add(point);
    return new Link.Supplied(factory(node, factory, point));
  }

  private Link required(Node node, Point point, Key<?> key, boolean fresh) {
    Link link = find(node, point, key, fresh, false);
    if (link != null) {
      return link;
    }
    Key<?> missing = key;
    for (Type inner; (inner = Types.unwrap(missing.type(), Provider.class)) != null; ) {
      missing = key.withType(inner);
    }
    faults.missing(missing, node, point);
    return BROKEN;
  }

  private @Nullable Link find(Node node, Point point, Key<?> key, boolean fresh, boolean deferred) {
    Node target = wraps(node, key) ? node.inner : nodes.find(key);
    if (target != null) {
      return edge(node, point, target, fresh, deferred);
    }
    Type provided = Types.unwrap(key.type(), Provider.class);
    if (provided != null) {
      Link inner = find(node, point, key.withType(provided), fresh, true);
      return inner == null ? null : new Link.Lazy(key, inner);
    }
    Type optional = Types.unwrap(key.type(), Optional.class);
    if (optional != null) {
      return new Link.Maybe(find(node, point, key.withType(optional), fresh, deferred));
    }
    return key.isQualified() ? null : builtIn(node, point, key.type(), deferred);
  }

  private static boolean wraps(Node node, Key<?> key) {
    return node.inner != null
        && (key.equals(node.key()) || (!key.isQualified() && key.type().equals(node.key().type())));
  }

  private @Nullable Link builtIn(Node node, Point point, Type type, boolean deferred) {
    if (type == Scope.class) {
      node.reentrant = true;
      if (!deferred) {
        node.scopePoint = point;
      }
      return new Link.OwnScope();
    }
    if (type != Teardown.class) {
      return null;
    }
    if (deferred) {
      faults.add(
          node,
          point,
          node + " takes its Teardown through a Provider.",
          "Inject Teardown itself; it can be kept and used later.");
    }
    node.takesTeardown = true;
    return new Link.OwnTeardown();
  }

  private static Link edge(Node node, Point point, Node target, boolean fresh, boolean deferred) {
    boolean renewed = fresh && target.lifetime() != Lifetime.TRANSIENT;
    node.edges.add(new Edge(target, point, deferred, renewed));
    if (target.dependent == null) {
      target.dependent = node;
    }
    return renewed ? new Link.Renewed(target) : new Link.Direct(target);
  }
}
