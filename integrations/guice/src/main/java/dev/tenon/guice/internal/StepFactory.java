package dev.tenon.guice.internal;

import com.google.common.base.Suppliers;
import com.google.inject.Binding;
import com.google.inject.ConfigurationException;
import com.google.inject.Key;
import com.google.inject.MembersInjector;
import com.google.inject.Provider;
import com.google.inject.TypeLiteral;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.InjectionPoint;
import com.google.inject.spi.Message;
import com.google.inject.spi.ProvidesMethodBinding;
import com.google.inject.spi.StaticInjectionRequest;
import dev.tenon.internal.support.KnownAnnotation;
import dev.tenon.internal.support.TypeHierarchy;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Writes the steps of constructors, members and providers. Guice's {@link InjectionPoint} says
 * which members count, and in what order.
 */
final class StepFactory {
  /** Gives the input of an assisted parameter, and null for any other. */
  interface AssistedInputs {
    Step.@Nullable Input of(Dependency<?> point);
  }

  private final BindingLinker linker;
  private final Map<TypeLiteral<?>, List<Step>> membersByType = new HashMap<>();
  private final List<TypeLiteral<?>> types = new ArrayList<>();

  /** Listeners hear of a type once, even if linking it is undone. */
  private final Map<TypeLiteral<?>, Encounter<?>> encounters = new HashMap<>();

  final Set<TypeLiteral<?>> withMembersInjector = new LinkedHashSet<>();

  StepFactory(BindingLinker linker) {
    this.linker = linker;
  }

  int knownTypes() {
    return types.size();
  }

  void forgetTypesAfter(int count) {
    List<TypeLiteral<?>> later = types.subList(count, types.size());
    later.forEach(membersByType::remove);
    later.forEach(withMembersInjector::remove);
    later.clear();
  }

  void construct(ResolvedBinding binding, InjectionPoint constructor, AssistedInputs assisted) {
    List<Step> steps = new ArrayList<>(List.of(call(constructor, assisted)));
    steps.addAll(members(constructor.getDeclaringType(), assisted));
    binding.steps = steps;
    binding.declaration = constructor.getMember().getDeclaringClass();
    binding.constructor = constructor;
    addListeners(binding);
  }

  List<Step> members(TypeLiteral<?> type) {
    List<Step> steps = membersByType.get(type);
    if (steps == null) {
      steps = members(type, point -> null);
      membersByType.put(type, steps);
      types.add(type);
    }
    return steps;
  }

  private List<Step> members(TypeLiteral<?> type, AssistedInputs assisted) {
    List<Step> steps = calls(InjectionPoint.forInstanceMethodsAndFields(type), assisted);
    if (!linker.elements.typeListeners.isEmpty()) {
      Encounter<?> encounter = encounters.get(type);
      if (encounter == null) {
        encounter = new Encounter<>(type, linker);
        encounters.put(type, encounter);
        encounter.notifyListeners();
      }
      steps.addAll(encounter.steps());
    }
    return steps;
  }

  List<Step> staticMembers(StaticInjectionRequest request) {
    return calls(request.getInjectionPoints(), point -> null);
  }

  private List<Step> calls(Set<InjectionPoint> points, AssistedInputs assisted) {
    List<Step> steps = new ArrayList<>(points.size());
    List<Message> errors = new ArrayList<>(0);
    for (InjectionPoint point : points) {
      try {
        steps.add(call(point, assisted));
      } catch (ConfigurationException unsatisfied) {
        if (!point.isOptional()) {
          errors.addAll(unsatisfied.getErrorMessages());
        }
      }
    }
    if (!errors.isEmpty()) {
      throw new ConfigurationException(errors);
    }
    return steps;
  }

  MembersInjector<Object> membersInjector(TypeLiteral<?> type) {
    ResolvedBinding members =
        new ResolvedBinding(Key.get(Object.class), type.getRawType(), linker.interpreter);
    // A class may take its own members injector.
    if (withMembersInjector.add(type) || membersByType.containsKey(type)) {
      try {
        members.steps = withoutHostInputs(members(type));
      } catch (ConfigurationException wrong) {
        withMembersInjector.remove(type);
        throw wrong;
      }
      return new LinkedMembersInjector(() -> members, linker.interpreter);
    }
    return new LinkedMembersInjector(
        Suppliers.memoize(
            () -> {
              synchronized (linker) {
                members.steps = members(type);
                return members;
              }
            }),
        linker.interpreter);
  }

  /** Refuses what only a plan of Tenon's can fill. */
  static List<Step> withoutHostInputs(List<Step> steps) {
    for (Step step : steps) {
      if (step.inputs().stream().anyMatch(Step.HostInput.class::isInstance)) {
        throw BindingLinker.error(
            step.member()
                + " takes a Teardown, a Scope or a supplied value. That does not work in a cycle, a custom scope, an assisted factory or an existing object,"
                + " under a provision listener, or in a class that is first asked for after start-up. Take it through another service.");
      }
    }
    return steps;
  }

  private Step call(InjectionPoint point, AssistedInputs assisted) {
    List<Step.Input> inputs = new ArrayList<>();
    for (Dependency<?> dependency : point.getDependencies()) {
      Step.Input given = assisted.of(dependency);
      inputs.add(given != null ? given : input(dependency));
    }
    Type owner = point.getDeclaringType().getType();
    return point.getMember() instanceof Field field
        ? Step.of(field, owner, inputs)
        : Step.of((Executable) point.getMember(), owner, inputs);
  }

  private Step.Input input(Dependency<?> point) {
    Key<?> key = point.getKey();
    InjectionPoint place = point.getInjectionPoint();
    if (key.equals(Key.get(Logger.class))) {
      return Step.constant(Logger.getLogger(place.getMember().getDeclaringClass().getName()));
    }
    if (place != null && (linker.host.fills(point) || isHostsOptional(key))) {
      return new Step.HostInput(point.getParameterIndex());
    }
    try {
      ResolvedBinding target = linker.resolve(key);
      return key.getTypeLiteral().getRawType() == Provider.class
              && target.instance instanceof ResolvedBinding provided
          ? new Step.ConstantInput(provided, List.of(provided))
          : new Step.BindingInput(target, point.isNullable());
    } catch (ConfigurationException wrong) {
      throw new ConfigurationException(
          wrong.getErrorMessages().stream()
              .map(
                  each ->
                      new Message(
                          each.getSources(),
                          each.getMessage()
                              + "\n  for "
                              + (place == null ? point : place.getMember()),
                          each.getCause()))
              .toList());
    }
  }

  private boolean isHostsOptional(Key<?> key) {
    return linker.host != Host.NONE
        && key.getTypeLiteral().getRawType() == Optional.class
        && !linker.bindings.containsKey(key);
  }

  void callProvidesMethod(ResolvedBinding binding, ProvidesMethodBinding<?> provides) {
    Method method = provides.getMethod();
    Object module = provides.getEnclosingInstance();
    List<Step.Input> inputs = new ArrayList<>();
    if (!Modifier.isStatic(method.getModifiers())) {
      inputs.add(Step.constant(module));
    }
    for (Dependency<?> dependency : provides.getDependencies()) {
      inputs.add(input(dependency));
    }
    binding.declaration = method;
    binding.receiver = module == null ? method.getDeclaringClass() : module.getClass();
    provide(binding, Step.of(method, binding.receiver, inputs));
  }

  void callProvider(ResolvedBinding binding, ResolvedBinding provider) {
    provide(
        binding,
        get(
            provider.key.getTypeLiteral().getRawType(),
            new Step.BindingInput(provider, /* nullable= */ false)));
  }

  void callProviderInstance(
      ResolvedBinding binding, Object provider, @Nullable PendingInjection injection) {
    binding.helpers = List.of(provider.getClass());
    ResolvedBinding given =
        new ResolvedBinding(Key.get(Object.class), binding.source, linker.interpreter);
    given.instance = provider;
    given.pending = injection;
    provide(binding, get(provider.getClass(), new Step.BindingInput(given, /* nullable= */ false)));
  }

  private static Step get(Class<?> providerClass, Step.Input provider) {
    for (Class<?> type : TypeHierarchy.supertypes(providerClass)) {
      if (KnownAnnotation.isProvider(type)) {
        return Step.of(type.getMethods()[0], type, List.of(provider));
      }
    }
    throw BindingLinker.error(providerClass.getName() + " is not a Provider.");
  }

  private void provide(ResolvedBinding binding, Step call) {
    binding.mayBeNull = true;
    binding.steps =
        List.of(
            call,
            Step.accepting(
                result -> {
                  if (result == null) {
                    throw new NullResult(binding);
                  }
                }));
    addListeners(binding);
  }

  void addListeners(ResolvedBinding binding) {
    if (!linker.elements.provisionListeners.isEmpty()) {
      Binding<?> shown = InjectorBinding.of(binding);
      binding.listeners =
          linker.elements.provisionListeners.stream()
              .filter(each -> each.getBindingMatcher().matches(shown))
              .flatMap(each -> each.getListeners().stream())
              .distinct()
              .toList();
    }
  }
}
