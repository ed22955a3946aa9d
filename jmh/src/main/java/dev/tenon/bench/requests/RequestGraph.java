package dev.tenon.bench.requests;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Describes the request that a seed gives: 8 to 40 services, one to three of which are resolved in
 * each scope. Each service comes after those that it needs.
 */
public record RequestGraph(int seed, List<Service> services, List<Service> roots) {
  enum Kind {
    INPUT,
    SINGLETON,
    SCOPED,
    TRANSIENT,
    LIST
  }

  enum Style {
    CONSTRUCTOR,
    PROVIDES,
    FIELDS
  }

  /** How a dependency is declared. */
  enum Via {
    DIRECT,
    OPTIONAL,
    CALLED_PROVIDER,
    KEPT_PROVIDER
  }

  enum Trait {
    /** It is registered under an interface. */
    INTERFACE,
    /** Its constructor checks an argument and creates a list. */
    BUSY,
    CLOSEABLE,
    /** It is committed, by a hook or by hand. */
    TRANSACTION
  }

  record Need(Service target, Via via) {}

  record Service(int id, Kind kind, Style style, Set<Trait> traits, List<Need> needs) {
    boolean is(Trait trait) {
      return traits.contains(trait);
    }

    String className() {
      return "S" + id;
    }

    /** The type that its users ask for. */
    String type() {
      if (kind == Kind.LIST) {
        return "List<Plugin" + id + ">";
      }
      return is(Trait.INTERFACE) ? "I" + id : className();
    }
  }

  /** Returns the graph of a seed. Up to ten more services are registered, and never used. */
  public static RequestGraph of(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int size = 8 + random.nextInt(33);
    int inputs = 1 + random.nextInt(2);
    int singletons = 1 + size / 6;
    int rootCount = 1 + random.nextInt(3);
    List<Service> services = new ArrayList<>();
    List<Service> unclaimed = new ArrayList<>();
    for (int id = 0; id < size; id++) {
      Kind kind = id < singletons ? Kind.SINGLETON : Kind.INPUT;
      if (id >= singletons + inputs) {
        kind = pickKind(random, id < size - rootCount);
      }
      // The roots take whatever nothing else needs, so that all services take part.
      int rootsLeft = size - id;
      int required =
          rootsLeft <= rootCount
              ? (unclaimed.size() + rootsLeft - 1) / rootsLeft
              : unclaimed.size() / 3;
      Service service = service(id, kind, Math.min(required, 6), services, unclaimed, random);
      services.add(service);
      if (rootsLeft > rootCount && kind != Kind.SINGLETON) {
        unclaimed.add(service);
      }
    }
    List<Service> roots = List.copyOf(services.subList(size - rootCount, size));
    for (int unused = random.nextInt(11); unused > 0; unused--) {
      services.add(service(services.size(), Kind.SCOPED, 0, services, new ArrayList<>(), random));
    }
    return new RequestGraph(seed, services, roots);
  }

  private static Kind pickKind(Random random, boolean mayBeList) {
    int draw = random.nextInt(100);
    if (draw < 6 && mayBeList) {
      return Kind.LIST;
    }
    return draw < 28 ? Kind.TRANSIENT : Kind.SCOPED;
  }

  private static Service service(
      int id,
      Kind kind,
      int required,
      List<Service> earlier,
      List<Service> unclaimed,
      Random random) {
    Style style = kind == Kind.INPUT ? Style.CONSTRUCTOR : pickStyle(random);
    List<Need> needs = new ArrayList<>();
    int count =
        kind == Kind.INPUT || earlier.isEmpty() ? 0 : Math.max(required, 1 + random.nextInt(3));
    // A draw that does not fit is skipped, but no list may stay empty.
    for (int i = 0; i < count || (kind == Kind.LIST && needs.isEmpty()); i++) {
      boolean first = !unclaimed.isEmpty() && (i < required || random.nextBoolean());
      Service target =
          first
              ? unclaimed.get(random.nextInt(unclaimed.size()))
              : earlier.get(random.nextInt(earlier.size()));
      boolean isNew = needs.stream().noneMatch(need -> need.target.id == target.id);
      if (isNew && (kind != Kind.LIST || target.kind != Kind.LIST)) {
        boolean plain =
            kind == Kind.LIST
                || kind == Kind.SINGLETON
                || target.kind == Kind.LIST
                || style == Style.FIELDS;
        needs.add(new Need(target, plain ? Via.DIRECT : pickVia(random, first)));
        unclaimed.removeIf(other -> other.id == target.id);
      }
    }
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    for (Trait trait : Trait.values()) {
      // A peer has no teardown, and can only fetch a scoped service again to end it by hand.
      int percent =
          switch (trait) {
            case INTERFACE -> kind == Kind.INPUT || kind == Kind.LIST ? 0 : 30;
            case BUSY -> style == Style.FIELDS ? 0 : 25;
            case CLOSEABLE -> kind == Kind.SCOPED ? 12 : 0;
            case TRANSACTION -> kind == Kind.SCOPED && style == Style.PROVIDES ? 35 : 0;
          };
      if (random.nextInt(100) < percent) {
        traits.add(trait);
      }
    }
    return new Service(id, kind, style, traits, needs);
  }

  private static Style pickStyle(Random random) {
    int draw = random.nextInt(100);
    if (draw < 20) {
      return Style.PROVIDES;
    }
    return draw < 30 ? Style.FIELDS : Style.CONSTRUCTOR;
  }

  private static Via pickVia(Random random, boolean mustBeCreated) {
    int draw = random.nextInt(100);
    if (draw < 8) {
      return Via.OPTIONAL;
    }
    if (draw < 16) {
      return draw < 12 || mustBeCreated ? Via.CALLED_PROVIDER : Via.KEPT_PROVIDER;
    }
    return Via.DIRECT;
  }

  List<Service> ofKind(Kind kind) {
    return services.stream().filter(service -> service.kind == kind).toList();
  }

  /** Returns the services that a request uses, in the order that their creations end. */
  List<Service> used() {
    Map<Integer, Service> found = new LinkedHashMap<>();
    roots.forEach(root -> collect(root, found));
    return List.copyOf(found.values());
  }

  private static void collect(Service service, Map<Integer, Service> found) {
    if (!found.containsKey(service.id)) {
      service.needs.stream()
          .filter(need -> need.via != Via.KEPT_PROVIDER)
          .forEach(need -> collect(need.target, found));
      found.put(service.id, service);
    }
  }
}
