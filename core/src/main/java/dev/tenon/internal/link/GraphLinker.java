package dev.tenon.internal.link;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.AutoRegisterPolicy;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.graph.ServiceWiring;
import dev.tenon.internal.registration.BindingTarget.MembersTarget;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.registration.RegistrationSource;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Links registrations into a {@link DependencyGraph}. It runs no constructor or factory, and
 * reports errors without stopping.
 *
 * <ol>
 *   <li>{@link NodeTable} gets a node for each registration and decorator.
 *   <li>{@link ServiceLinker} works out each node's constructor and members, and {@link
 *       InjectionPointLinker} what each of their parameters receives. That may add nodes: closed
 *       generic types, assisted products, and classes under {@code autoRegister}. A node that went
 *       without an optional dependency is linked again if that dependency appears.
 *   <li>{@link MemberCycleLinker} groups the classes that need each other, if that is allowed.
 *   <li>When no node is left, the graph is created from the wirings, and no longer changes.
 * </ol>
 */
public final class GraphLinker {
  private static final int MAX_MISSING_TRACED = 200;

  private final RegistrationSet declared;
  private final EffectiveRegistrations registrations;
  private final ErrorCollector errors;
  private final NodeTable nodes;
  private final ServiceLinker linker;

  public GraphLinker(
      RegistrationSet declared,
      EffectiveRegistrations registrations,
      MemberAccess access,
      ErrorCollector errors) {
    this.declared = declared;
    this.registrations = registrations;
    this.errors = errors;
    this.nodes = new NodeTable(registrations, declared.decorators, errors);
    this.linker = new ServiceLinker(declared, nodes, access, errors);
  }

  public DependencyGraph link() {
    List<ServiceNode> inherited = addRoots();
    Map<ServiceNode, ServiceWiring> linked = new HashMap<>();
    linkAll(linked);
    if (!nodes.unusedDeclarations().isEmpty()) {
      checkUnusedDeclarations();
      linkAll(linked);
    }
    List<ServiceWiring> wirings = new ArrayList<>(nodes.all.size());
    for (ServiceNode node : nodes.all) {
      wirings.add(requireNonNull(linked.get(node)));
    }
    DependencyGraph graph = graph(wirings, inherited);
    if (declared.memberCycles && !graph.cycles().isEmpty()) {
      for (List<ServiceNode> cycle : graph.cycles()) {
        MemberCycleLinker.link(cycle, nodes, wirings);
      }
      return graph(wirings, inherited);
    }
    return graph;
  }

  private void linkAll(Map<ServiceNode, ServiceWiring> linked) {
    while (!nodes.unlinked.isEmpty()) {
      ServiceNode node = nodes.unlinked.pop();
      linked.put(node, linker.link(node));
    }
  }

  /**
   * Refuses an override or a decorator of a class that {@code autoRegister} never had to add,
   * unless it is only another override that cut the class off.
   */
  private void checkUnusedDeclarations() {
    RegistrationSet original = declared.copy();
    original.overrides.clear();
    original.genericOverrides.clear();
    original.hooks.clear();
    ErrorCollector ignored = new ErrorCollector(Set.of());
    GraphLinker application =
        new GraphLinker(
            original,
            new EffectiveRegistrations(original, ignored),
            new MemberAccess(original.lookups),
            ignored);
    var unused = application.addRoots();
    application.linkAll(new HashMap<>());
    for (Declaration declaration : nodes.unusedDeclarations()) {
      Key<?> key = declaration.key();
      boolean isOverride = declared.overrides.containsKey(key);
      if (!application.nodes.byKey.containsKey(key)) {
        errors.add(
            key
                + (isOverride ? " is overridden at " : " is decorated at ")
                + declaration.source()
                + ", but is not registered, and no service requires it.\nName the key that the services inject, such as its interface. If it is an entry point or optional, register it with add.");
      } else if (isOverride) {
        nodes.findOrAutoRegister(key);
      }
    }
  }

  /** Adds what the builder's calls name, and returns the inherited services among that. */
  private List<ServiceNode> addRoots() {
    for (Key<?> key : declared.eager.keySet()) {
      nodes.findOrAutoRegister(key);
    }
    List<ServiceNode> inherited = new ArrayList<>();
    for (Key<?> key : declared.inherited.keySet()) {
      ServiceNode node = nodes.findOrAutoRegister(key);
      if (node != null) {
        inherited.add(node);
      }
    }
    for (Map.Entry<Class<?>, RegistrationSource> injectable : declared.injectables.entrySet()) {
      nodes.addUnnamed(
          Key.of(injectable.getKey()),
          Lifetime.TRANSIENT,
          new MembersTarget(injectable.getKey()),
          injectable.getValue());
    }
    return inherited;
  }

  /** Links the members of a class to the services of a finished graph, which stays as it is. */
  public static ServiceNode linkMembers(
      Class<?> type, RegistrationSet declared, DependencyGraph graph) {
    ErrorCollector errors = new ErrorCollector(new LinkedHashSet<>());
    NodeTable finished = NodeTable.of(graph, errors);
    Key<?> key = Key.of(type);
    ServiceNode node =
        ServiceNode.of(
            graph.nodes().size(),
            key,
            Lifetime.TRANSIENT,
            new Declaration(key, null, new MembersTarget(type), new RegistrationSource()));
    graph.attach(
        node,
        new ServiceLinker(declared, finished, new MemberAccess(declared.lookups), errors)
            .link(node));
    if (!errors.missing().isEmpty()) {
      errors.add(
          "Nothing is registered on demand after build().\nDeclare the class with addInjectable("
              + Types.name(type)
              + ".class).");
    }
    errors.report(graph.byKey().keySet(), declared);
    return node;
  }

  private DependencyGraph graph(List<ServiceWiring> wirings, List<ServiceNode> inherited) {
    return new DependencyGraph(
        nodes.all,
        wirings,
        nodes.byKey,
        inherited,
        registrations.generics.keySet(),
        registrations.collections);
  }

  /**
   * Links each missing class as if it were registered, so that one error lists what it would lack
   * in turn.
   */
  public void traceMissingDependencies() {
    for (int traced = 0; traced < Math.min(errors.missing().size(), MAX_MISSING_TRACED); traced++) {
      ErrorCollector.MissingDependency missing = errors.missing().get(traced);
      // The parameter of a called method is more often a value.
      if (AutoRegisterPolicy.isCandidate(missing.key())
          && !(missing.node().target() instanceof MethodCallTarget)) {
        var unused = linker.link(ServiceNode.unregistered(missing.key(), missing.node()));
      }
    }
  }
}
