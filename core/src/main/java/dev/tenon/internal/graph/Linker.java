package dev.tenon.internal.graph;

import dev.tenon.Key;
import dev.tenon.internal.registration.Recipe;
import dev.tenon.internal.registration.Registry;
import dev.tenon.internal.settings.SettingsReader;
import dev.tenon.internal.support.Hierarchy;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.Types;
import dev.tenon.internal.support.Unreadable;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out what each node calls. */
final class Linker {
  private final Injections injections;
  private final Set<Class<? extends Annotation>> supplied;
  private final Nodes nodes;
  private final Access access;
  private final Faults faults;

  Linker(Registry registry, Nodes nodes, Faults faults) {
    this.injections = new Injections(nodes, registry.sources, faults);
    this.supplied = registry.sources.keySet();
    this.nodes = nodes;
    this.access = new Access(registry.lookups, faults);
    this.faults = faults;
  }

  void link(Node node) {
    try {
      linkRecipe(node, node.recipe());
    } catch (RuntimeException | Error e) {
      faults.add(node, node + " cannot be read.", Unreadable.explain(e));
    }
  }

  private void linkRecipe(Node node, Recipe recipe) {
    if (recipe instanceof Recipe.Construct construct) {
      linkClass(node, construct.implementation());
    } else if (recipe instanceof Recipe.Run run) {
      node.invocations.add(injections.factory(node, run.factory(), null));
      Callbacks.warnIfSkipped(node, faults);
    } else if (recipe instanceof Recipe.Provide provide) {
      linkProvides(node, provide);
      Callbacks.warnIfSkipped(node, faults);
    } else if (recipe instanceof Recipe.Call call) {
      linkCall(node, call);
    } else if (recipe instanceof Recipe.Alias alias) {
      node.parts.add(
          injections.service(
              node, Point.described("the alias's target", 0, alias.target()), alias.target()));
    } else if (recipe instanceof Recipe.Gather gather) {
      for (Key<?> element : gather.elements()) {
        node.parts.add(
            injections.service(
                node, Point.described("contribution #", node.parts.size(), element), element));
      }
    } else if (recipe instanceof Recipe.Settings settings) {
      readSettings(node, settings);
    } else if (recipe instanceof Recipe.Assisted assisted) {
      new AssistedLinker(node, assisted, nodes, access, faults).link();
    } else if (recipe instanceof Recipe.Product product) {
      linkConstruction(node, product.constructor(), product.type(), product.arguments());
    }
  }

  private void readSettings(Node node, Recipe.Settings settings) {
    Class<?> type = node.key().rawType();
    if (!type.isRecord()) {
      faults.add(node, node + " is given to addSettings, but is no record.", "Make it one.");
      return;
    }
    Object[] types =
        Arrays.stream(type.getRecordComponents()).map(RecordComponent::getType).toArray();
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      MethodHandle canonical =
          Arrays.equals(constructor.getParameterTypes(), types)
              ? access.handle(constructor, node)
              : null;
      if (canonical != null) {
        SettingsReader reader = new SettingsReader(type, settings.source(), node.place());
        Object value = reader.read(canonical);
        reader.problems().forEach(faults::add);
        if (value != null) {
          node.become(value);
        }
      }
    }
  }

  private void linkClass(Node node, Class<?> type) {
    Type exact = specialize(type, node.key().type(), node, faults);
    Constructor<?> constructor = exact == null ? null : Constructors.choose(type, node, faults);
    if (exact == null || constructor == null) {
      return;
    }
    linkConstruction(node, constructor, exact, Map.of());
    if (node.inner != null && node.inner.dependent != node) {
      faults.add(
          node,
          "The decorator " + node + " does not take the " + node.key() + " that it wraps.",
          "Add a constructor parameter of that type, or use override to replace the service.");
    }
  }

  /** The class with the type arguments that make it a {@code wanted}. Null after a fault. */
  static @Nullable Type specialize(Class<?> type, Type wanted, Node node, Faults faults) {
    Type exact = type == Types.raw(wanted) ? wanted : Hierarchy.specialize(type, wanted);
    if (exact == null) {
      faults.add(
          node,
          Types.name(type) + " is not a " + Types.name(wanted) + ".",
          "Register a class that extends or implements it, with the same type arguments.");
    }
    return exact;
  }

  private void linkConstruction(
      Node node, Constructor<?> constructor, Type exact, Map<Integer, Integer> given) {
    Class<?> type = constructor.getDeclaringClass();
    Map<Type, Type> variables = Hierarchy.variables(exact);
    // A handle costs a cold JVM more than the one reflective call that a singleton needs.
    boolean opened = Access.open(constructor);
    MethodHandle handle = opened ? null : access.handle(constructor, node);
    List<Link> arguments = new ArrayList<>(constructor.getParameterCount());
    for (Point point : points(type, constructor, variables)) {
      Integer index = given.isEmpty() ? null : given.get(arguments.size());
      arguments.add(index != null ? new Link.Given(index) : injections.link(node, point, false));
    }
    if (opened || handle != null) {
      node.invocations.add(new Invocation(handle, arguments, constructor, false));
    }
    Members members = new Members(constructor, node, supplied, faults);
    if (members.injected.size() + members.postConstruct.size() + members.preDestroy.size() > 0) {
      linkMembers(node, type, members, variables);
    }
  }

  private void linkMembers(Node node, Class<?> type, Members members, Map<Type, Type> variables) {
    for (Members.Injected injected : members.injected) {
      if (injected.member() instanceof Field field) {
        Type declared = Types.resolve(field.getGenericType(), variables);
        Point point = new Point(type, field, 0, declared, injected.annotations());
        inject(node, access.handle(field, node), injected, List.of(point));
      } else {
        Method method = (Method) injected.member();
        List<Point> points = points(type, method, variables);
        inject(node, access.handle(method, node), injected, handDown(node, injected, points));
      }
    }
    for (Method method : members.postConstruct) {
      add(node, access.handle(method, node), List.of(), method, false);
    }
    for (Method method : members.preDestroy) {
      MethodHandle handle = access.handle(method, node);
      if (handle != null) {
        node.takesTeardown = true;
        add(node, Callbacks.atClose(handle), List.of(new Link.OwnTeardown()), method, false);
      }
    }
  }

  /** A qualifier or a value's annotation on a setter is meant for its parameter. */
  private List<Point> handDown(Node node, Members.Injected setter, List<Point> points) {
    List<Annotation> deciding = new ArrayList<>(QualifierValue.among(setter.annotations()));
    for (Annotation annotation : setter.annotations()) {
      if (Mark.of(annotation) == Mark.UNSERVED
          || (points.size() == 1 && supplied.contains(annotation.annotationType()))) {
        deciding.add(annotation);
      }
    }
    if (deciding.isEmpty()) {
      return points;
    }
    if (points.size() != 1) {
      faults.add(
          node,
          Types.signature((Method) setter.member())
              + " is marked @"
              + deciding.get(0).annotationType().getName()
              + ", but has not exactly one parameter.",
          "Put the annotation on the parameter that it is meant for.");
      return points;
    }
    deciding.addAll(Arrays.asList(points.get(0).annotations));
    return List.of(points.get(0).with(deciding.stream().distinct().toArray(Annotation[]::new)));
  }

  private void inject(
      Node node, @Nullable MethodHandle handle, Members.Injected member, List<Point> points) {
    Annotation mark = Mark.INJECT.in(member.annotations());
    boolean optional = mark != null && Mark.isOptional(mark);
    int edges = node.edges.size();
    List<Link> links = new ArrayList<>();
    for (Point point : points) {
      Link link = injections.link(node, point, optional);
      if (optional && link instanceof Link.Absent && !point.isNullable()) {
        // An optional member is left alone unless all that it takes is there.
        node.edges.subList(edges, node.edges.size()).clear();
        return;
      }
      links.add(link);
    }
    add(node, handle, links, member.member(), false);
  }

  private void linkProvides(Node node, Recipe.Provide provide) {
    Method method = provide.method();
    Class<?> module = provide.module().getClass();
    MethodHandle handle = access.handle(method, node);
    if (handle != null && !Modifier.isStatic(method.getModifiers())) {
      handle = handle.bindTo(provide.module());
    }
    List<Link> arguments = new ArrayList<>();
    for (Point point : points(module, method, Hierarchy.variables(module))) {
      arguments.add(injections.link(node, point, false));
    }
    add(node, handle, arguments, method, provide.async());
  }

  private void linkCall(Node node, Recipe.Call call) {
    Method method = call.method();
    Key<?> receiver = call.receiver();
    List<Link> arguments = new ArrayList<>();
    if (!Modifier.isStatic(method.getModifiers())) {
      arguments.add(
          injections.service(
              node,
              Point.described("the receiver of " + Types.signature(method), 0, receiver),
              receiver));
    }
    for (Point point : points(receiver.rawType(), method, Hierarchy.variables(receiver.type()))) {
      arguments.add(injections.link(node, point, false));
    }
    add(node, access.handle(method, node), arguments, method, false);
  }

  private static void add(
      Node node,
      @Nullable MethodHandle handle,
      List<Link> arguments,
      Member member,
      boolean async) {
    if (handle != null) {
      node.invocations.add(new Invocation(handle, arguments, member, async));
    }
  }

  static List<Point> points(Class<?> owner, Executable executable, Map<Type, Type> variables) {
    Type[] types = executable.getGenericParameterTypes();
    Annotation[][] annotations = executable.getParameterAnnotations();
    int count = executable.getParameterCount();
    if (types.length != count || annotations.length != count) {
      throw new IncompatibleClassChangeError(
          Types.signature(executable) + " has parameters that its source does not show");
    }
    List<Point> points = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      points.add(
          new Point(owner, executable, i, Types.resolve(types[i], variables), annotations[i]));
    }
    return points;
  }
}
