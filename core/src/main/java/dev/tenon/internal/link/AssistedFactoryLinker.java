package dev.tenon.internal.link;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.registration.AnnotatedRegistrations;
import dev.tenon.internal.registration.BindingTarget.AssistedFactoryTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedProductTarget;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.TypeHierarchy;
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
final class AssistedFactoryLinker {
  private final WiringBuilder wiring;
  private final ServiceNode node;
  private final Class<?> factoryType;
  private final @Nullable Class<?> implementation;
  private final NodeTable nodes;
  private final ConstructorSelector constructors;
  private final MemberAccess access;
  private final ErrorCollector errors;

  AssistedFactoryLinker(
      WiringBuilder wiring,
      AssistedFactoryTarget target,
      NodeTable nodes,
      ConstructorSelector constructors,
      MemberAccess access,
      ErrorCollector errors) {
    this.wiring = wiring;
    this.node = wiring.node;
    this.factoryType = node.key().rawType();
    this.implementation = target.implementation();
    this.nodes = nodes;
    this.constructors = constructors;
    this.access = access;
    this.errors = errors;
  }

  void link() {
    List<Method> methods =
        factoryType.isInterface() && !factoryType.isSealed() ? abstractMethods() : List.of();
    if (methods.isEmpty()) {
      errors.add(
          node,
          node
              + " is given to addAssisted, but is not an open interface with a method to implement.",
          "Pass an interface whose methods return what they create.");
      return;
    }
    Map<Type, Type> variables = TypeHierarchy.typeArguments(node.key().type());
    boolean used = implementation == null;
    for (Method method : methods) {
      Type result = Types.resolve(method.getGenericReturnType(), variables);
      if (Types.raw(result).isPrimitive() || Types.hasVariable(result)) {
        errors.add(
            node,
            Types.signature(method)
                + " returns "
                + Types.name(result)
                + ", which cannot be created.",
            "Have it return a class, or make it a default method.");
        continue;
      }
      boolean implemented =
          implementation != null && Types.raw(result).isAssignableFrom(implementation);
      used |= implemented;
      linkProduct(
          method,
          DefaultInjectionPoint.parametersOf(factoryType, method, variables),
          result,
          implemented && implementation != null
              ? implementation
              : AnnotatedRegistrations.implementation(Types.raw(result)));
    }
    if (!used && implementation != null) {
      errors.add(
          node,
          "No method of " + node + " can return a " + Types.name(implementation) + ".",
          "Pass addAssisted a class of a type that the factory returns.");
    }
    wiring.invocations.add(
        Invocation.ofHandle(
            AssistedFactoryGenerator.constructor(
                factoryType, methods, access.lookupIn(factoryType)),
            List.of()));
  }

  /** In an order that is the same for every container, which share the factory's class. */
  private List<Method> abstractMethods() {
    Map<String, Method> bySignature = new TreeMap<>();
    for (Method method : factoryType.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers()) && !isOfObject(method)) {
        bySignature.put(AssistedFactoryGenerator.signature(method), method);
      }
    }
    return List.copyOf(bySignature.values());
  }

  private static boolean isOfObject(Method method) {
    return Arrays.stream(Object.class.getMethods())
        .anyMatch(
            own ->
                AssistedFactoryGenerator.signature(own)
                    .equals(AssistedFactoryGenerator.signature(method)));
  }

  private void linkProduct(
      Method method, List<DefaultInjectionPoint> given, Type result, Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers())) {
      errors.add(
          node,
          Types.signature(method)
              + " returns "
              + Types.name(type)
              + ", which is not a concrete class.",
          "Name its class: addAssisted("
              + Types.name(factoryType)
              + ".class, Implementation.class).");
      return;
    }
    Type exact = ConstructorSelector.specialize(type, result, node, errors);
    if (exact == null) {
      return;
    }
    List<AssistedProductTarget> fitting = new ArrayList<>();
    List<String> wanted = new ArrayList<>();
    for (Constructor<?> constructor : constructors.candidates(type, node)) {
      List<DefaultInjectionPoint> parameters =
          DefaultInjectionPoint.parametersOf(type, constructor, TypeHierarchy.typeArguments(exact));
      List<AssistedParameter> slots = parameters.stream().map(AssistedParameter::of).toList();
      Map<Integer, Integer> arguments = match(parameters, given);
      if (arguments != null) {
        fitting.add(
            new AssistedProductTarget(
                constructor, exact, arguments, List.of(method.getExceptionTypes())));
      }
      wanted.add(
          "\n  "
              + Types.signature(constructor)
              + " has @Assisted on "
              + slots.stream().filter(AssistedParameter::assisted).toList());
    }
    if (fitting.size() == 1) {
      DefaultInjectionPoint point =
          DefaultInjectionPoint.synthetic(Types.signature(method), 0, Key.of(result));
      ServiceNode product =
          nodes.addUnnamed(Key.of(result), Lifetime.TRANSIENT, fitting.get(0), node.source());
      wiring.elements.add(wiring.addDependency(point, product, LookupMode.DIRECT.deferred()));
    } else if (!wanted.isEmpty()) {
      wanted.sort(Comparator.naturalOrder());
      errors.add(
          node,
          Types.signature(method)
              + " passes "
              + given.stream().map(AssistedParameter::of).toList()
              + ", which fits "
              + (fitting.isEmpty() ? "no" : "more than one")
              + " constructor of "
              + Types.name(type)
              + ".",
          "Give one constructor an @Assisted parameter of the same type for each argument:"
              + String.join("", wanted));
    }
  }

  /**
   * The argument of each assisted parameter: by type and label, then by the parameters' names, then
   * in order. Null if none fit.
   */
  private static @Nullable Map<Integer, Integer> match(
      List<DefaultInjectionPoint> parameters, List<DefaultInjectionPoint> given) {
    List<@Nullable AssistedParameter> unused = new ArrayList<>();
    given.forEach(point -> unused.add(AssistedParameter.of(point).asAssisted()));
    Map<Integer, Integer> arguments = new HashMap<>();
    for (int i = 0; i < parameters.size(); i++) {
      String name = parameters.get(i).name();
      for (int index = 0; name != null && index < given.size(); index++) {
        if (name.equals(given.get(index).name())
            && AssistedParameter.of(parameters.get(i)).equals(unused.get(index))) {
          unused.set(index, null);
          arguments.put(i, index);
        }
      }
    }
    for (int i = 0; i < parameters.size(); i++) {
      AssistedParameter parameter = AssistedParameter.of(parameters.get(i));
      if (parameter.assisted && !arguments.containsKey(i)) {
        int index = unused.indexOf(parameter);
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
  private record AssistedParameter(Type type, String name, boolean assisted) {
    static AssistedParameter of(DefaultInjectionPoint point) {
      Annotation mark = KnownAnnotation.ASSISTED.findIn(point.annotations);
      Object name = mark == null ? null : KnownAnnotation.attribute(mark, "value");
      return new AssistedParameter(
          point.type() instanceof Class<?> plain ? Types.box(plain) : point.type(),
          name == null ? "" : name.toString(),
          mark != null);
    }

    /** Each parameter of a factory's method is assisted, marked or not. */
    AssistedParameter asAssisted() {
      return new AssistedParameter(type, name, /* assisted= */ true);
    }

    @Override
    public String toString() {
      return Types.name(type) + (name.isEmpty() ? "" : " " + QualifierValue.quote(name));
    }
  }
}
