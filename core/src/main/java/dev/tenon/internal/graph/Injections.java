package dev.tenon.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.tenon.Factory;
import dev.tenon.Fresh;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.Scope;
import dev.tenon.Teardown;
import dev.tenon.ValueSupplier;
import dev.tenon.internal.registration.Ignored;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.Types;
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
  static final Link BROKEN = new Link.Maybe(null);

  private final Nodes nodes;
  private final Map<Class<? extends Annotation>, ValueSupplier<?>> sources;
  private final Faults faults;

  Injections(
      Nodes nodes, Map<Class<? extends Annotation>, ValueSupplier<?>> sources, Faults faults) {
    this.nodes = nodes;
    this.sources = sources;
    this.faults = faults;
  }

  /** An {@code optional} point gets {@link Link.Absent} if its service is not registered. */
  Link link(Node node, Point point, boolean optional) {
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
      if (sources.containsKey(annotation.annotationType()) || Mark.isQualifier(annotation)) {
        if (chosen != null && !QualifierValue.areSame(chosen, annotation)) {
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
      } else if (!isHonoured(node, point, annotation)) {
        return BROKEN;
      }
    }
    ValueSupplier<?> source = chosen == null ? null : sources.get(chosen.annotationType());
    return source != null
        ? supplied(node, point, source, requireNonNull(chosen))
        : required(node, point, chosen == null ? key : key.qualifiedBy(chosen), fresh, optional);
  }

  private boolean isHonoured(Node node, Point point, Annotation annotation) {
    String name = annotation.annotationType().getName();
    if (Mark.UNSERVED.covers(annotation)) {
      faults.add(
          node,
          point,
          node + " has @" + name + " on an injection point, which Tenon cannot honour.",
          "Serve it with supply("
              + annotation.annotationType().getSimpleName()
              + ".class, ...), or inject a registered service, such as a record from addSettings.");
      return false;
    }
    if (Mark.of(annotation) == Mark.ASSISTED) {
      faults.add(
          node,
          point,
          node + " has @" + name + " on an injection point that no factory fills.",
          "Put it on a constructor's parameter, and make the class through an interface given to addAssisted.");
      return false;
    }
    if (Mark.of(annotation) == Mark.BEHAVIOUR) {
      faults.warn(Ignored.behaviour(point.toString(), annotation, node.place()));
    }
    return true;
  }

  /**
   * The call of a factory. Its edges start at {@code point} if it fills one, else at its own
   * parameters.
   */
  Invocation factory(Node node, Factory<?> factory, @Nullable Point point) {
    FactoryParts parts = FactoryParts.of(factory);
    List<Link> links = new ArrayList<>();
    for (Key<?> key : parts.dependencies()) {
      Point start =
          point != null ? point : Point.described("dependency # of its factory", links.size(), key);
      Link link = find(node, start, key, new Asking(false, false, true));
      links.add(link != null ? link : missing(node, start, key));
    }
    return new Invocation(parts.handle(), links, null, parts.async());
  }

  /** A link to a registered service, and to nothing else. */
  Link service(Node node, Point point, Key<?> key) {
    Node target = nodes.need(key);
    if (target == null) {
      faults.missing(key, node, point);
      return BROKEN;
    }
    return edge(node, point, target, false, false);
  }

  @SuppressWarnings("unchecked") // The source was registered for this annotation's type.
  private Link supplied(Node node, Point point, ValueSupplier<?> source, Annotation annotation) {
    if (node.isUnregistered()) {
      return BROKEN;
    }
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
    return new Link.Supplied(
        factory(node, factory, point),
        Types.raw(point.type()),
        "@" + annotation.annotationType().getSimpleName() + " on " + point);
  }

  /**
   * How a key is asked for.
   *
   * @param needed whether {@code autoRegister} may register it
   */
  private record Asking(boolean fresh, boolean deferred, boolean needed) {}

  private Link required(Node node, Point point, Key<?> key, boolean fresh, boolean optional) {
    // Reading type annotations is slow, so it waits until the answer matters.
    boolean needed = nodes.registersOnDemand() && !optional && !point.isNullable();
    Link link = find(node, point, key, new Asking(fresh, false, needed));
    if (link != null) {
      return link;
    }
    return optional || point.isNullable() ? new Link.Absent() : missing(node, point, key);
  }

  private Link missing(Node node, Point point, Key<?> key) {
    Key<?> missing = key;
    for (Type inner; (inner = provided(missing)) != null; ) {
      missing = key.withType(inner);
    }
    faults.missing(missing, node, point);
    return BROKEN;
  }

  private static @Nullable Type provided(Key<?> key) {
    return Mark.isProvider(key.rawType()) ? Types.unwrap(key.type(), key.rawType()) : null;
  }

  private @Nullable Link find(Node node, Point point, Key<?> key, Asking how) {
    Node target =
        wraps(node, key) ? node.inner : how.needed ? nodes.need(key) : nodes.findFor(node, key);
    if (target != null) {
      return edge(node, point, target, how.fresh, how.deferred);
    }
    Type provided = provided(key);
    if (provided != null) {
      Link inner =
          find(node, point, key.withType(provided), new Asking(how.fresh, true, how.needed));
      return inner == null ? null : new Link.Lazy(key, inner);
    }
    Type optional = Types.unwrap(key.type(), Optional.class);
    if (optional != null) {
      return new Link.Maybe(
          find(node, point, key.withType(optional), new Asking(how.fresh, how.deferred, false)));
    }
    return key.isQualified() ? null : builtIn(node, point, key.type(), how.deferred);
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

  static Link edge(Node node, Point point, Node target, boolean fresh, boolean deferred) {
    boolean renewed = fresh && target.lifetime() != Lifetime.TRANSIENT;
    node.edges.add(new Edge(target, point, deferred, renewed));
    if (target.dependent == null) {
      target.dependent = node;
    }
    return renewed ? new Link.Renewed(target) : new Link.Direct(target);
  }
}
