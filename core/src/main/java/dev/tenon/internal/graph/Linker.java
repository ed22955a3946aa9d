package dev.tenon.internal.graph;

import dev.tenon.Key;
import dev.tenon.internal.registration.Recipe;
import dev.tenon.internal.registration.Registry;
import dev.tenon.internal.types.Hierarchy;
import dev.tenon.internal.types.Types;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out what each node calls. */
final class Linker {
  private final Injections injections;
  private final Members members;
  private final Access access;
  private final Faults faults;

  Linker(Registry registry, Nodes nodes, Faults faults) {
    this.injections = new Injections(nodes, registry.sources, faults);
    this.members = new Members(registry.sources.keySet(), faults);
    this.access = new Access(registry.lookups, faults);
    this.faults = faults;
  }

  void link(Node node) {
    Recipe recipe = node.recipe();
    if (recipe instanceof Recipe.Construct construct) {
      linkClass(node, construct.implementation());
    } else if (recipe instanceof Recipe.Run run) {
      node.invocations.add(injections.factory(node, run.factory(), null));
    } else if (recipe instanceof Recipe.Provide provide) {
      linkProvides(node, provide);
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
    }
  }

  private void linkClass(Node node, Class<?> type) {
    Type exact =
        type == node.key().rawType()
            ? node.key().type()
            : Hierarchy.specialize(type, node.key().type());
    if (exact == null) {
      faults.add(
          node,
          Types.name(type) + " is not a " + Types.name(node.key().type()) + ".",
          "Register a class that extends or implements it, with the same type arguments.");
      return;
    }
    Constructor<?> constructor = members.constructor(type, node);
    if (constructor == null) {
      return;
    }
    Map<Type, Type> variables = Hierarchy.variables(exact);
    linkConstructor(node, constructor, variables);
    for (Member member : members.injected(type, node)) {
      if (member instanceof Field field) {
        Point point =
            new Point(
                type,
                field,
                0,
                Types.resolve(field.getGenericType(), variables),
                field.getDeclaredAnnotations());
        add(node, access.handle(field, node), List.of(injections.link(node, point)), field, false);
      } else {
        add(
            node,
            access.handle((Method) member, node),
            parameters(node, type, (Method) member, variables),
            member,
            false);
      }
    }
    if (node.inner != null && node.inner.dependent != node) {
      faults.add(
          node,
          "The decorator " + node + " does not take the " + node.key() + " that it wraps.",
          "Add a constructor parameter of that type, or use override to replace the service.");
    }
  }

  private void linkConstructor(Node node, Constructor<?> constructor, Map<Type, Type> variables) {
    // A handle costs a cold JVM more than the one reflective call that a singleton needs.
    boolean opened = Access.open(constructor);
    MethodHandle handle = opened ? null : access.handle(constructor, node);
    List<Link> arguments =
        parameters(node, constructor.getDeclaringClass(), constructor, variables);
    if (opened || handle != null) {
      node.invocations.add(new Invocation(handle, arguments, constructor, false));
    }
  }

  private void linkProvides(Node node, Recipe.Provide provide) {
    Method method = provide.method();
    Class<?> module = provide.module().getClass();
    MethodHandle handle = access.handle(method, node);
    if (handle != null && !Modifier.isStatic(method.getModifiers())) {
      handle = handle.bindTo(provide.module());
    }
    add(
        node,
        handle,
        parameters(node, module, method, Hierarchy.variables(module)),
        method,
        provide.async());
  }

  private void linkCall(Node node, Recipe.Call call) {
    Method method = call.method();
    List<Link> arguments = new ArrayList<>();
    if (!Modifier.isStatic(method.getModifiers())) {
      arguments.add(
          injections.service(
              node,
              Point.described("the receiver of " + Types.signature(method), 0, call.receiver()),
              call.receiver()));
    }
    arguments.addAll(
        parameters(
            node, call.receiver().rawType(), method, Hierarchy.variables(call.receiver().type())));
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

  private List<Link> parameters(
      Node node, Class<?> owner, Executable executable, Map<Type, Type> variables) {
    int count = executable.getParameterCount();
    Type[] types = executable.getGenericParameterTypes();
    Annotation[][] annotations = executable.getParameterAnnotations();
    if (types.length != count || annotations.length != count) {
      faults.add(
          node,
          Types.name(owner) + " is a local class that captures variables.",
          "Make it a static class, or register a Factory.");
      return List.of();
    }
    List<Link> links = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      links.add(
          injections.link(
              node,
              new Point(owner, executable, i, Types.resolve(types[i], variables), annotations[i])));
    }
    return links;
  }
}
