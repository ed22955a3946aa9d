package dev.tenon.internal.link;

import dev.tenon.Key;
import dev.tenon.internal.graph.Argument;
import dev.tenon.internal.graph.DefaultInjectionPoint;
import dev.tenon.internal.graph.DependencyEdge;
import dev.tenon.internal.graph.Invocation;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import dev.tenon.internal.support.WiredService;
import dev.tenon.internal.support.WiredService.Call;
import dev.tenon.internal.support.WiredService.Input;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Turns the calls that another container's rules chose into invocations and edges. */
record WiredServiceLinker(WiringBuilder wiring, InjectionPointLinker points) {
  void link(WiredService service) {
    for (Call call : service.calls()) {
      wiring.invocations.add(Invocation.ofOpened(call.member(), arguments(call, call.inputs())));
    }
  }

  private List<Argument> arguments(Call call, List<Input> inputs) {
    List<Argument> arguments = new ArrayList<>(inputs.size());
    for (Input input : inputs) {
      arguments.add(argument(call, input));
    }
    return arguments;
  }

  private Argument argument(Call call, Input input) {
    if (input instanceof WiredService.ServiceInput service) {
      return points.linkKey(wiring, point(service.key()), service.key(), LookupMode.DIRECT);
    }
    if (input instanceof WiredService.ConstantInput constant) {
      addDeferredEdges(constant.reached());
      return new Argument.ConstantArgument(constant.value());
    }
    if (input instanceof WiredService.OwnerInput owner) {
      int first = wiring.edges.size();
      addDeferredEdges(owner.needed());
      wiring.edges.subList(first, wiring.edges.size()).replaceAll(DependencyEdge::inSameScope);
      addDeferredEdges(owner.reached());
      return new Argument.OwnerArgument();
    }
    if (input instanceof WiredService.ComputedInput computed) {
      Invocation get =
          Invocation.ofOpened(
              applyMethod(),
              List.of(
                  new Argument.ConstantArgument(computed.function()),
                  argument(call, computed.owner())));
      return new Argument.SuppliedArgument(get, Object.class, "a dependency", /* nullable= */ true);
    }
    if (input instanceof WiredService.ListInput list) {
      return new Argument.ListArgument(arguments(call, list.elements()));
    }
    return points.link(wiring, declaredPoint(call, ((WiredService.DeclaredInput) input).index()));
  }

  void addDeferredEdges(List<Key<?>> reached) {
    for (Key<?> key : reached) {
      var unused = points.linkKey(wiring, point(key), key, LookupMode.DIRECT.deferred());
    }
  }

  private DefaultInjectionPoint point(Key<?> key) {
    return DefaultInjectionPoint.synthetic("dependency #", wiring.edges.size(), key);
  }

  private static DefaultInjectionPoint declaredPoint(Call call, int index) {
    Class<?> owner = Types.raw(call.owner());
    Map<Type, Type> variables = TypeHierarchy.typeArguments(call.owner());
    return call.member() instanceof Field field
        ? DefaultInjectionPoint.ofField(
            owner, field, Types.resolve(field.getGenericType(), variables), field.getAnnotations())
        : DefaultInjectionPoint.parametersOf(owner, (Executable) call.member(), variables)
            .get(index);
  }

  private static Method applyMethod() {
    try {
      return Function.class.getMethod("apply", Object.class);
    } catch (NoSuchMethodException e) {
      throw new LinkageError("apply", e);
    }
  }
}
