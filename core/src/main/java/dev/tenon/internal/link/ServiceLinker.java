package dev.tenon.internal.link;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.Argument.AssistedArgument;
import dev.tenon.internal.graph.Argument.ConstantArgument;
import dev.tenon.internal.graph.Argument.NullArgument;
import dev.tenon.internal.graph.Argument.TeardownArgument;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.graph.ServiceNode;
import dev.tenon.internal.graph.ServiceWiring;
import dev.tenon.internal.registration.BindingTarget;
import dev.tenon.internal.registration.BindingTarget.AliasTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedFactoryTarget;
import dev.tenon.internal.registration.BindingTarget.AssistedProductTarget;
import dev.tenon.internal.registration.BindingTarget.CollectionTarget;
import dev.tenon.internal.registration.BindingTarget.ConstructorTarget;
import dev.tenon.internal.registration.BindingTarget.FactoryTarget;
import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.registration.BindingTarget.MembersTarget;
import dev.tenon.internal.registration.BindingTarget.MethodCallTarget;
import dev.tenon.internal.registration.BindingTarget.ProvidesTarget;
import dev.tenon.internal.registration.BindingTarget.WiredTarget;
import dev.tenon.internal.registration.RegistrationSet;
import dev.tenon.internal.support.ForeignAnnotations;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.KotlinMetadata;
import dev.tenon.internal.support.LifecycleMethods;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.ReflectionErrors;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out what is called to create one service: its constructor and members, its factory, or its
 * method.
 */
final class ServiceLinker {
  private final InjectionPointLinker points;
  private final Set<Class<? extends Annotation>> supplied;
  private final ForeignAnnotations foreign;
  private final NodeTable nodes;
  private final ConstructorSelector constructors;
  private final MemberAccess access;
  private final InvocationFactory invocations;
  private final ErrorCollector errors;

  ServiceLinker(
      RegistrationSet registrations, NodeTable nodes, MemberAccess access, ErrorCollector errors) {
    this.points = new InjectionPointLinker(nodes, registrations.valueSuppliers, errors);
    this.supplied = registrations.valueSuppliers.keySet();
    this.foreign = registrations.foreignAnnotations();
    this.nodes = nodes;
    this.constructors = new ConstructorSelector(registrations.constructors, errors);
    this.access = access;
    this.invocations = new InvocationFactory(access, errors);
    this.errors = errors;
  }

  ServiceWiring link(ServiceNode node) {
    WiringBuilder wiring = new WiringBuilder(node);
    try {
      linkTarget(wiring, node.target());
    } catch (RuntimeException | Error e) {
      errors.add(node, node + " cannot be read.", ReflectionErrors.explain(e));
    }
    return wiring.build();
  }

  private void linkTarget(WiringBuilder wiring, BindingTarget target) {
    if (target instanceof ConstructorTarget constructed) {
      linkClass(wiring, constructed.implementation());
    } else if (target instanceof FactoryTarget factory) {
      wiring.invocations.add(points.linkFactory(wiring, factory.factory()));
    } else if (target instanceof ProvidesTarget provides) {
      linkProvides(wiring, provides);
    } else if (target instanceof MethodCallTarget call) {
      linkCall(wiring, call);
    } else if (target instanceof AliasTarget alias && alias.undecorated()) {
      linkUndecorated(wiring, alias.key());
    } else if (target instanceof MembersTarget members) {
      linkGivenObject(wiring, members.type());
    } else if (target instanceof WiredTarget wired) {
      new WiredServiceLinker(wiring, points).link(wired.service());
    } else if (target instanceof InstanceTarget given && !given.reached().isEmpty()) {
      new WiredServiceLinker(wiring, points).addDeferredEdges(given.reached());
    } else if (target instanceof AliasTarget alias) {
      addElement(wiring, "the alias's target", alias.key());
    } else if (target instanceof CollectionTarget collection) {
      for (Key<?> element : collection.elements()) {
        addElement(wiring, "contribution #", element);
      }
    } else if (target instanceof AssistedFactoryTarget assisted) {
      new AssistedFactoryLinker(wiring, assisted, nodes, constructors, access, errors).link();
    } else if (target instanceof AssistedProductTarget product) {
      linkConstruction(wiring, product.constructor(), product.type(), product.arguments());
    }
  }

  private void addElement(WiringBuilder wiring, String place, Key<?> key) {
    wiring.elements.add(
        points.linkService(
            wiring, DefaultInjectionPoint.synthetic(place, wiring.elements.size(), key), key));
  }

  private void linkUndecorated(WiringBuilder wiring, Key<?> key) {
    ServiceNode inner = requireNonNull(nodes.find(key));
    while (inner.decorated() != null) {
      inner = inner.decorated();
    }
    wiring.elements.add(
        wiring.addDependency(
            DefaultInjectionPoint.synthetic("the same object", 0, key), inner, LookupMode.DIRECT));
  }

  private void linkGivenObject(WiringBuilder wiring, Class<?> type) {
    wiring.invocations.add(
        Invocation.ofHandle(
            MethodHandles.identity(Object.class), List.of(new AssistedArgument(0))));
    linkMembers(wiring, type, null, TypeHierarchy.typeArguments(type));
  }

  private void linkClass(WiringBuilder wiring, Class<?> type) {
    Type exact =
        ConstructorSelector.specialize(type, wiring.node.key().type(), wiring.node, errors);
    Constructor<?> constructor = exact == null ? null : constructors.select(type, wiring.node);
    if (exact != null && constructor != null) {
      linkConstruction(wiring, constructor, exact, Map.of());
    }
  }

  private void linkConstruction(
      WiringBuilder wiring,
      Constructor<?> constructor,
      Type exact,
      Map<Integer, Integer> assisted) {
    Class<?> type = constructor.getDeclaringClass();
    Map<Type, Type> variables = TypeHierarchy.typeArguments(exact);

    List<Argument> arguments = new ArrayList<>(constructor.getParameterCount());
    List<DefaultInjectionPoint> parameters =
        DefaultInjectionPoint.parametersOf(type, constructor, variables);
    for (DefaultInjectionPoint point : parameters) {
      Integer index = assisted.isEmpty() ? null : assisted.get(arguments.size());
      arguments.add(index != null ? new AssistedArgument(index) : points.link(wiring, point));
    }
    addCall(wiring, constructor, parameters, arguments);
    linkMembers(wiring, type, constructor, variables);
    linkLifecycleMethods(
        wiring,
        wiring.node.target() instanceof AssistedProductTarget
            ? LifecycleMethods.withMarkedClose(type)
            : new LifecycleMethods(type));
  }

  /** The constructor is null for an object that the caller created. */
  private void linkMembers(
      WiringBuilder wiring,
      Class<?> type,
      @Nullable Constructor<?> constructor,
      Map<Type, Type> variables) {
    ServiceNode node = wiring.node;
    for (InjectedMember injected :
        new InjectableMembers(type, constructor, node, supplied, foreign, errors).injected) {
      if (injected.member() instanceof Field field) {
        Type declared = Types.resolve(field.getGenericType(), variables);
        linkMember(
            wiring,
            field,
            injected,
            List.of(DefaultInjectionPoint.ofField(type, field, declared, injected.annotations())));
      } else {
        Method method = (Method) injected.member();
        linkMember(
            wiring,
            method,
            injected,
            withSetterAnnotations(
                node, injected, DefaultInjectionPoint.parametersOf(type, method, variables)));
      }
    }
  }

  private void linkLifecycleMethods(WiringBuilder wiring, LifecycleMethods methods) {
    ServiceNode node = wiring.node;
    for (String problem : methods.problems) {
      errors.add(node, problem, LifecycleMethods.FIX);
    }
    for (Method method : methods.postConstruct) {
      addCall(wiring, method, List.of(), List.of());
    }
    for (Method method : methods.preDestroy) {
      MethodHandle handle = invocations.handle(method, node);
      if (handle != null) {
        wiring.takesTeardown = true;
        wiring.invocations.add(
            Invocation.ofHandle(
                LifecycleCallbacks.preDestroyHandle(handle), List.of(new TeardownArgument())));
      }
    }
  }

  /** A qualifier or a value's annotation on a setter is meant for its parameter. */
  private List<DefaultInjectionPoint> withSetterAnnotations(
      ServiceNode node, InjectedMember setter, List<DefaultInjectionPoint> parameters) {
    List<Annotation> deciding = new ArrayList<>(QualifierValue.among(setter.annotations()));
    for (Annotation annotation : setter.annotations()) {
      if (KnownAnnotation.of(annotation) == KnownAnnotation.NEEDS_SUPPLIER
          || (parameters.size() == 1 && supplied.contains(annotation.annotationType()))) {
        deciding.add(annotation);
      }
    }
    if (deciding.isEmpty()) {
      return parameters;
    }
    if (parameters.size() != 1) {
      errors.add(
          node,
          Types.signature((Method) setter.member())
              + " is marked @"
              + deciding.get(0).annotationType().getName()
              + ", but has not exactly one parameter.",
          "Put the annotation on the parameter that it is meant for, or register a Factory.");
      return parameters;
    }
    deciding.addAll(Arrays.asList(parameters.get(0).annotations));
    return List.of(
        parameters.get(0).withAnnotations(deciding.stream().distinct().toArray(Annotation[]::new)));
  }

  private <M extends AccessibleObject & Member> void linkMember(
      WiringBuilder wiring,
      M target,
      InjectedMember member,
      List<DefaultInjectionPoint> parameters) {
    Annotation inject = KnownAnnotation.INJECT.findIn(member.annotations());
    boolean optional = inject != null && KnownAnnotation.isOptional(inject);
    int edges = wiring.edges.size();
    List<Argument> arguments = new ArrayList<>();
    for (DefaultInjectionPoint point : parameters) {
      Argument argument =
          points.link(wiring, point, optional ? LookupMode.DIRECT.optional() : LookupMode.DIRECT);
      if (optional && argument instanceof NullArgument && !point.isNullable()) {
        // An optional member is left alone unless all that it takes is there.
        wiring.edges.subList(edges, wiring.edges.size()).clear();
        return;
      }
      arguments.add(argument);
    }
    addCall(wiring, target, parameters, arguments);
  }

  private void linkProvides(WiringBuilder wiring, ProvidesTarget provides) {
    Method method = provides.method();
    List<Argument> arguments = new ArrayList<>();
    if (!Modifier.isStatic(method.getModifiers())) {
      arguments.add(new ConstantArgument(provides.module()));
    }
    Invocation call = linkMethod(wiring, method, provides.module().getClass(), arguments);
    if (call != null) {
      wiring.invocations.add(provides.async() ? call.asAsync() : call);
    }
  }

  private void linkCall(WiringBuilder wiring, MethodCallTarget call) {
    Method method = call.method();
    Key<?> receiver = call.receiver();
    List<Argument> arguments = new ArrayList<>();
    if (!Modifier.isStatic(method.getModifiers())) {
      arguments.add(
          points.linkService(
              wiring,
              DefaultInjectionPoint.synthetic(
                  "the receiver of " + Types.signature(method), 0, receiver),
              receiver));
    }
    Invocation invocation = linkMethod(wiring, method, receiver.type(), arguments);
    if (invocation != null) {
      wiring.invocations.add(invocation);
    }
  }

  /** Adds the parameters' arguments to that of the receiver. Returns null after an error. */
  private @Nullable Invocation linkMethod(
      WiringBuilder wiring, Method method, Type receiver, List<Argument> arguments) {
    if (KotlinClasses.isSuspend(method)) {
      errors.add(
          wiring.node,
          Types.name(receiver)
              + "."
              + KotlinMetadata.sourceName(method)
              + " is a suspend function, which Tenon cannot call.",
          "Remove suspend and return a CompletionStage, such as scope.future { ... } of kotlinx.coroutines.");
      return null;
    }
    List<DefaultInjectionPoint> parameters =
        DefaultInjectionPoint.parametersOf(
            Types.raw(receiver), method, TypeHierarchy.typeArguments(receiver));
    for (DefaultInjectionPoint point : parameters) {
      arguments.add(points.link(wiring, point));
    }
    return invocations.create(wiring.node, method, parameters, arguments);
  }

  private <M extends AccessibleObject & Member> void addCall(
      WiringBuilder wiring,
      M member,
      List<DefaultInjectionPoint> parameters,
      List<Argument> arguments) {
    Invocation call = invocations.create(wiring.node, member, parameters, arguments);
    if (call != null) {
      wiring.invocations.add(call);
    }
  }
}
