package dev.tenon.guice.internal;

import static java.util.Objects.requireNonNull;

import com.google.inject.Binding;
import com.google.inject.ConfigurationException;
import com.google.inject.ImplementedBy;
import com.google.inject.Key;
import com.google.inject.MembersInjector;
import com.google.inject.ProvidedBy;
import com.google.inject.Provider;
import com.google.inject.TypeLiteral;
import com.google.inject.spi.ConstructorBinding;
import com.google.inject.spi.InjectionPoint;
import com.google.inject.spi.InstanceBinding;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.Message;
import com.google.inject.spi.ProviderInstanceBinding;
import com.google.inject.spi.ProviderKeyBinding;
import com.google.inject.spi.ProvidesMethodBinding;
import dev.tenon.Container;
import dev.tenon.internal.support.KnownAnnotation;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the binding of each key by Guice's rules, and creates those that are needed just in time.
 * It calls no constructor or provider.
 *
 * <p>A binding is entered before it is linked, so that cycles end. A just-in-time binding that
 * fails is undone with all that it added, since an optional injection goes on without it. Not safe
 * for several threads.
 */
final class BindingLinker {
  final ModuleElements elements;
  final Interpreter interpreter;
  final StepFactory steps;
  final Map<Key<?>, ResolvedBinding> bindings = new LinkedHashMap<>();

  /** In the order in which Guice injects them. */
  final List<PendingInjection> pending = new ArrayList<>();

  Host host;

  /** Says which keys the finished container has of its own. */
  Predicate<Key<?>> builtHost = key -> false;

  /** What has been linked since {@link #takeNew}. */
  private final List<ResolvedBinding> added = new ArrayList<>();

  private final IdentityHashMap<Object, PendingInjection> pendingByInstance =
      new IdentityHashMap<>();

  BindingLinker(ModuleElements elements, Host host) {
    this.elements = elements;
    this.host = host;
    this.interpreter = new Interpreter(elements.refusesCycles);
    this.steps = new StepFactory(this);
  }

  static ConfigurationException error(String text) {
    return new ConfigurationException(List.of(new Message(text)));
  }

  ResolvedBinding add(Key<?> key, Object source) {
    ResolvedBinding binding = new ResolvedBinding(key, source, interpreter);
    bindings.put(key, binding);
    added.add(binding);
    return binding;
  }

  List<ResolvedBinding> peekNew() {
    return List.copyOf(added);
  }

  List<ResolvedBinding> takeNew() {
    List<ResolvedBinding> taken = peekNew();
    added.clear();
    return taken;
  }

  /** Links what the modules bind, and records the errors. */
  void linkExplicit() {
    List<ResolvedBinding> explicit = new ArrayList<>();
    for (Binding<?> element : elements.bindings.values()) {
      if (bindings.containsKey(element.getKey())) {
        elements.addError(
            element, Keys.name(element.getKey()) + " is built in, and cannot be bound.");
        continue;
      }
      ResolvedBinding binding = add(element.getKey(), element.getSource());
      binding.element = element;
      if (!host.replaces(binding.key)) {
        explicit.add(binding);
      }
    }
    CollectionBindings collections = new CollectionBindings(this);
    for (ResolvedBinding binding : explicit) {
      collectErrors(
          binding.source, () -> link(binding, requireNonNull(binding.element), collections));
    }
  }

  void collectErrors(Object source, Runnable linking) {
    try {
      linking.run();
    } catch (ConfigurationException wrong) {
      for (Message message : wrong.getErrorMessages()) {
        elements.errors.add(new Message(List.of(source), message.getMessage(), message.getCause()));
      }
    }
  }

  private void link(ResolvedBinding binding, Binding<?> element, CollectionBindings collections) {
    Scoping explicit = Scoping.of(element, elements);
    binding.scoping = explicit != null ? explicit : Scoping.UNSCOPED;
    if (element instanceof InstanceBinding<?> given) {
      // Guice has recorded the error for null.
      binding.instance = given.getInstance();
      binding.pending =
          binding.instance == null
              ? null
              : pendingInjection(
                  binding.instance, TypeLiteral.get(binding.instance.getClass()), binding);
    } else if (element instanceof LinkedKeyBinding<?> linked) {
      linkTo(binding, resolveTarget(linked.getLinkedKey()));
    } else if (element instanceof ProviderKeyBinding<?> provider) {
      steps.callProvider(binding, resolveTarget(provider.getProviderKey()));
    } else if (element instanceof ConstructorBinding<?> constructed) {
      construct(binding, constructed.getConstructor(), explicit);
    } else if (element instanceof ProviderInstanceBinding<?> provided) {
      linkProvider(binding, ModuleElements.providerOf(provided), collections);
    } else {
      linkUntargeted(binding, explicit);
    }
  }

  private void linkProvider(
      ResolvedBinding binding, Object provider, CollectionBindings collections) {
    if (provider instanceof ProvidesMethodBinding<?> method) {
      steps.callProvidesMethod(binding, method);
    } else if (provider
        .getClass()
        .getName()
        .equals("com.google.inject.assistedinject.FactoryProvider2")) {
      AssistedFactory.link(binding, provider, this);
    } else if (!collections.link(binding)) {
      steps.callProviderInstance(
          binding,
          provider,
          pendingInjection(
              provider,
              TypeLiteral.get(provider.getClass()),
              new ResolvedBinding(binding.key, binding.source, interpreter)));
    }
  }

  /** Returns null if there is nothing to do for this object. */
  @Nullable PendingInjection pendingInjection(
      Object instance, TypeLiteral<?> type, ResolvedBinding owner) {
    PendingInjection known = pendingByInstance.get(instance);
    if (known != null) {
      return known;
    }
    ResolvedBinding members = new ResolvedBinding(owner.key, owner.source, interpreter);
    members.element = owner.element;
    members.steps = steps.members(type);
    if (owner.element != null) {
      steps.addListeners(members);
    }
    if (members.steps.isEmpty() && members.listeners.isEmpty()) {
      return null;
    }
    PendingInjection injection = new PendingInjection(instance, members, interpreter);
    pendingByInstance.put(instance, injection);
    pending.add(injection);
    return injection;
  }

  void linkTo(ResolvedBinding binding, ResolvedBinding target) {
    for (ResolvedBinding each = target; each != null; each = each.link) {
      if (each == binding) {
        throw error("The binding of " + Keys.name(binding.key) + " points to itself.");
      }
    }
    binding.link = target;
    binding.steps =
        List.of(
            Step.applying(
                Function.identity(), new Step.BindingInput(target, /* nullable= */ false)));
  }

  private void linkUntargeted(ResolvedBinding binding, @Nullable Scoping explicit) {
    TypeLiteral<?> type = binding.key.getTypeLiteral();
    Class<?> raw = type.getRawType();
    ImplementedBy implementation = raw.getAnnotation(ImplementedBy.class);
    ProvidedBy provider = raw.getAnnotation(ProvidedBy.class);
    boolean isAbstract = Modifier.isAbstract(raw.getModifiers());
    if (isAbstract && Arrays.stream(raw.getAnnotations()).anyMatch(Scoping::isScope)) {
      throw error(raw.getName() + " has a scope annotation, but is abstract.");
    }
    if (implementation != null) {
      if (!raw.isAssignableFrom(implementation.value())) {
        throw error(implementation.value().getName() + " does not extend " + raw.getName() + ".");
      }
      linkTo(binding, resolveTarget(Key.get(implementation.value())));
    } else if (provider != null) {
      // Read by name, since its bound differs between Guice 6 and 7.
      steps.callProvider(
          binding,
          resolveTarget(
              Key.get((Class<?>) requireNonNull(KnownAnnotation.attribute(provider, "value")))));
    } else if (isAbstract || raw.isEnum() || binding.key.getAnnotationType() != null) {
      throw missing(binding.key);
    } else if (raw.getEnclosingClass() != null && !Modifier.isStatic(raw.getModifiers())) {
      throw error(
          "Injecting into inner classes is not supported. Make " + raw.getName() + " static.");
    } else {
      construct(
          binding,
          InjectionPoint.forConstructorOf(type, elements.requiresInjectConstructors),
          explicit);
    }
  }

  private void construct(
      ResolvedBinding binding, InjectionPoint constructor, @Nullable Scoping explicit) {
    binding.scoping =
        explicit != null
            ? explicit
            : Scoping.ofClass(constructor.getMember().getDeclaringClass(), elements);
    steps.construct(binding, constructor, point -> null);
  }

  private static ConfigurationException missing(Key<?> key) {
    return error("No implementation for " + Keys.name(key) + " was bound.");
  }

  /** Returns the binding that a dependency on this key gets. */
  ResolvedBinding resolve(Key<?> key) {
    ResolvedBinding binding = resolveTarget(key);
    if (elements.requiresExplicitBindings
        && binding.element == null
        && !binding.steps.isEmpty()
        && key.getTypeLiteral().getRawType() != Container.class) {
      throw error(
          "Explicit bindings are required and " + Keys.name(key) + " is not explicitly bound.");
    }
    return binding;
  }

  /** As {@link #resolve}, for the target of a binding, which never needs to be explicit. */
  private ResolvedBinding resolveTarget(Key<?> key) {
    ResolvedBinding known = bindings.get(key);
    return known != null ? known : undoingOnFailure(() -> createJustInTime(key));
  }

  <T> T undoingOnFailure(Supplier<T> linking) {
    int before = added.size();
    int membersBefore = steps.knownTypes();
    try {
      return linking.get();
    } catch (RuntimeException failure) {
      List<ResolvedBinding> undone = added.subList(before, added.size());
      undone.forEach(binding -> bindings.remove(binding.key));
      undone.clear();
      steps.forgetTypesAfter(membersBefore);
      throw failure;
    }
  }

  private ResolvedBinding createJustInTime(Key<?> key) {
    Class<?> raw = key.getTypeLiteral().getRawType();
    if (host.provides(key) || builtHost.test(key)) {
      return add(key, raw);
    }
    Object constant = constantFor(key, raw);
    if (constant != null) {
      ResolvedBinding binding = add(key, raw);
      binding.instance = constant;
      return binding;
    }
    if (key.hasAttributes()
        && !elements.requiresExactAnnotations
        && bindings.containsKey(key.withoutAttributes())) {
      return resolveTarget(key.withoutAttributes());
    }
    if (key.getAnnotationType() != null) {
      throw missing(key);
    }
    try {
      return undoingOnFailure(
          () -> {
            ResolvedBinding binding = add(key, raw);
            linkUntargeted(binding, null);
            return binding;
          });
    } catch (ConfigurationException notByGuice) {
      if (host.autoRegisters(key)) {
        return add(key, raw);
      }
      throw notByGuice;
    }
  }

  private @Nullable Object constantFor(Key<?> key, Class<?> raw) {
    if (raw == Provider.class) {
      return resolve(Keys.argument(key));
    }
    if (raw == MembersInjector.class) {
      return steps.membersInjector(Keys.argument(key).getTypeLiteral());
    }
    if (key.getAnnotationType() == null) {
      return raw == TypeLiteral.class ? TypeLiteral.get(typeArgument(key)) : null;
    }
    return elements.bindings.get(key.ofType(String.class)) instanceof InstanceBinding<?> text
            && text.getInstance() instanceof String value
        ? ConstantConverter.convert(
            value, key.getTypeLiteral(), text.getSource(), elements.converters)
        : null;
  }

  private static Type typeArgument(Key<?> key) {
    if (key.getTypeLiteral().getType() instanceof ParameterizedType generic) {
      return generic.getActualTypeArguments()[0];
    }
    throw error("A TypeLiteral cannot be injected without a type argument.");
  }
}
