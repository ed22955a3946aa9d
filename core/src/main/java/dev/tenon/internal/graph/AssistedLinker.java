package dev.tenon.internal.graph;

import dev.tenon.Key;
import dev.tenon.internal.registration.Annotated;
import dev.tenon.internal.registration.Recipe;
import dev.tenon.internal.support.Hierarchy;
import dev.tenon.internal.support.Mark;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gives each method of an assisted factory a node for its product, and matches their arguments. */
final class AssistedLinker {
  private final Node node;
  private final Class<?> face;
  private final @Nullable Class<?> implementation;
  private final Nodes nodes;
  private final Access access;
  private final Faults faults;

  AssistedLinker(Node node, Recipe.Assisted recipe, Nodes nodes, Access access, Faults faults) {
    this.node = node;
    this.face = node.key().rawType();
    this.implementation = recipe.implementation();
    this.nodes = nodes;
    this.access = access;
    this.faults = faults;
  }

  void link() {
    List<Method> methods = face.isInterface() && !face.isSealed() ? abstractMethods() : List.of();
    if (methods.isEmpty()) {
      faults.add(
          node,
          node
              + " is given to addAssisted, but is not an open interface with a method to implement.",
          "Pass an interface whose methods return what they make.");
      return;
    }
    Map<Type, Type> variables = Hierarchy.variables(node.key().type());
    boolean used = implementation == null;
    for (Method method : methods) {
      Type result = Types.resolve(method.getGenericReturnType(), variables);
      if (Types.raw(result).isPrimitive() || Types.hasVariable(result)) {
        faults.add(
            node,
            Types.signature(method) + " returns " + Types.name(result) + ", which cannot be made.",
            "Have it return a class, or make it a default method.");
        continue;
      }
      boolean implemented =
          implementation != null && Types.raw(result).isAssignableFrom(implementation);
      used |= implemented;
      linkProduct(
          method,
          Linker.points(face, method, variables),
          result,
          implemented && implementation != null
              ? implementation
              : Annotated.implementation(Types.raw(result)));
    }
    if (!used && implementation != null) {
      faults.add(
          node,
          "No method of " + node + " can return a " + Types.name(implementation) + ".",
          "Pass addAssisted a class of a type that the factory returns.");
    }
    node.invocations.add(
        new Invocation(
            FactoryClasses.constructor(face, methods, access.within(face)),
            List.of(),
            null,
            false));
  }

  /** In an order that is the same for every container, which share the factory's class. */
  private List<Method> abstractMethods() {
    Map<String, Method> bySignature = new TreeMap<>();
    for (Method method : face.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers()) && !isOfObject(method)) {
        bySignature.put(FactoryClasses.signature(method), method);
      }
    }
    return List.copyOf(bySignature.values());
  }

  private static boolean isOfObject(Method method) {
    return Arrays.stream(Object.class.getMethods())
        .anyMatch(own -> FactoryClasses.signature(own).equals(FactoryClasses.signature(method)));
  }

  private void linkProduct(Method method, List<Point> given, Type result, Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers())) {
      faults.add(
          node,
          Types.signature(method)
              + " returns "
              + Types.name(type)
              + ", which is not a concrete class.",
          "Name its class: addAssisted(" + Types.name(face) + ".class, Implementation.class).");
      return;
    }
    Type exact = Linker.specialize(type, result, node, faults);
    if (exact == null) {
      return;
    }
    List<Recipe.Product> fitting = new ArrayList<>();
    List<String> wanted = new ArrayList<>();
    for (Constructor<?> constructor : Constructors.candidates(type, node, faults)) {
      List<Point> parameters = Linker.points(type, constructor, Hierarchy.variables(exact));
      List<Slot> slots = parameters.stream().map(point -> Slot.of(point, false)).toList();
      Map<Integer, Integer> arguments = match(slots, given);
      if (arguments != null) {
        fitting.add(new Recipe.Product(constructor, exact, arguments));
      }
      wanted.add(
          "\n  "
              + Types.signature(constructor)
              + " has @Assisted on "
              + slots.stream().filter(Slot::assisted).toList());
    }
    if (fitting.size() == 1) {
      Point point = Point.described(Types.signature(method), 0, Key.of(result));
      Node product = nodes.addProduct(Key.of(result), fitting.get(0), node);
      node.parts.add(Injections.edge(node, point, product, false, true));
    } else if (!wanted.isEmpty()) {
      wanted.sort(Comparator.naturalOrder());
      faults.add(
          node,
          Types.signature(method)
              + " passes "
              + given.stream().map(point -> Slot.of(point, true)).toList()
              + ", which fits "
              + (fitting.isEmpty() ? "no" : "more than one")
              + " constructor of "
              + Types.name(type)
              + ".",
          "Give one constructor an @Assisted parameter of the same type for each argument:"
              + String.join("", wanted));
    }
  }

  /** The argument of each assisted parameter: by type and name, then in order. Null if none fit. */
  private static @Nullable Map<Integer, Integer> match(List<Slot> parameters, List<Point> given) {
    List<@Nullable Slot> unused = new ArrayList<>();
    given.forEach(point -> unused.add(Slot.of(point, true)));
    Map<Integer, Integer> arguments = new HashMap<>();
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).assisted) {
        int index = unused.indexOf(parameters.get(i));
        if (index < 0) {
          return null;
        }
        unused.set(index, null);
        arguments.put(i, index);
      }
    }
    return arguments.size() == given.size() ? arguments : null;
  }

  /** A parameter on either side. Guice's {@code @Assisted} can give it a name. */
  private record Slot(Type type, String name, boolean assisted) {
    static Slot of(Point point, boolean ofFactory) {
      Annotation mark = Mark.ASSISTED.in(point.annotations);
      Object name = mark == null ? null : Mark.attribute(mark, "value");
      return new Slot(
          point.type() instanceof Class<?> plain ? Types.box(plain) : point.type(),
          name == null ? "" : name.toString(),
          ofFactory || mark != null);
    }

    @Override
    public String toString() {
      return Types.name(type) + (name.isEmpty() ? "" : " " + QualifierValue.quote(name));
    }
  }
}
