package dev.tenon.guice.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.inject.Binding;
import com.google.inject.ConfigurationException;
import com.google.inject.CreationException;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.MembersInjector;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.Scope;
import com.google.inject.Scopes;
import com.google.inject.Stage;
import com.google.inject.TypeLiteral;
import com.google.inject.spi.Element;
import com.google.inject.spi.InjectionPoint;
import com.google.inject.spi.Message;
import com.google.inject.spi.TypeConverterBinding;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.WiringException;
import dev.tenon.internal.support.ContainerDetails;
import java.lang.annotation.Annotation;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Guice's {@link Injector}, on Tenon containers.
 *
 * <p>{@link BindingLinker} turns each key into steps by Guice's rules, and {@link Registrar} hands
 * them to Tenon, which plans and compiles them like its own. All that the modules reach goes into
 * the first container, which owns the scopes. A container cannot grow, so the classes that a later
 * lookup finds get a new one, whose services reach the earlier ones through their bindings.
 *
 * <p>Linking holds the linker's lock, and runs no application code but type listeners and
 * converters. A binding enters {@code ready} once it has its container, and is then used without a
 * lock.
 */
@SuppressWarnings("unchecked") // Each binding is found by a key of its type.
final class TenonInjector implements Injector {
  private final Stage stage;
  private final BindingLinker linker;
  private final Startup startup;
  private final List<ResolvedBinding> initial;
  private final Registrar registrar;
  private final boolean closesUnscoped;

  /** By key, and by class. */
  private final Map<Object, ResolvedBinding> ready = new ConcurrentHashMap<>();

  private final Map<TypeLiteral<?>, MembersInjector<Object>> membersInjectors =
      new ConcurrentHashMap<>();
  private volatile @Nullable Container root;

  /** Links the elements and registers them. Throws a {@link CreationException} with every error. */
  TenonInjector(Stage stage, List<Element> recorded, ContainerBuilder builder, Host host) {
    this.stage = stage;
    this.closesUnscoped = host != Host.NONE;
    ModuleElements elements = new ModuleElements(recorded);
    linker = new BindingLinker(elements, host);
    linker.add(Key.get(Injector.class), Injector.class).instance = this;
    linker.add(Key.get(Stage.class), Stage.class).instance = stage;
    linker.add(Key.get(Logger.class), Logger.class).instance = Logger.getAnonymousLogger();
    linker.add(Key.get(Container.class), Container.class).steps =
        List.of(Step.applying(unused -> root, Step.constant(this)));
    linker.linkExplicit();
    startup = new Startup(linker);
    initial = linker.takeNew();
    registrar = new Registrar(initial, builder, linker, closesUnscoped, null);
    if (elements.errors.isEmpty()) {
      LateRequestScope.register(builder);
      var unused = registrar.register(linker::collectErrors);
    }
    if (!elements.errors.isEmpty()) {
      throw new CreationException(elements.errors);
    }
  }

  void start(Container container) {
    synchronized (linker) {
      registrar.connect(container);
      linker.host = Host.NONE;
      linker.builtHost =
          key ->
              Optional.ofNullable(Keys.toTenon(key)).flatMap(container.graph()::find).isPresent();
      root = container;
    }
    if (stage != Stage.TOOL) {
      startup.run(stage, initial);
    }
  }

  private ResolvedBinding binding(Key<?> key) {
    ResolvedBinding binding = ready.get(key);
    if (binding == null) {
      binding = linkLater(() -> linker.resolve(key));
      ready.put(key, binding);
    }
    return binding;
  }

  private ResolvedBinding binding(Class<?> type) {
    ResolvedBinding binding = ready.get(type);
    if (binding == null) {
      binding = binding(Key.get(type));
      ready.put(type, binding);
    }
    return binding;
  }

  private <T> T linkLater(Supplier<T> linking) {
    synchronized (linker) {
      T linked =
          linker.undoingOnFailure(
              () -> {
                T result = linking.get();
                addContainer(linker.peekNew());
                return result;
              });
      var unused = linker.takeNew();
      return linked;
    }
  }

  private void addContainer(List<ResolvedBinding> found) {
    if (found.isEmpty()) {
      return;
    }
    Container first = requireNonNull(root);
    ContainerBuilder builder = ((ContainerDetails) first).dependentBuilder();
    Registrar later = new Registrar(found, builder, linker, closesUnscoped, first);
    if (!later.register((source, registering) -> registering.run())) {
      later.connect(first);
      return;
    }
    try {
      Container container = builder.build();
      ((ContainerDetails) first).addDependent(container);
      later.connect(container);
    } catch (WiringException wrong) {
      throw new ConfigurationException(wrong.problems().stream().map(Message::new).toList());
    }
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals")
  public <T> T getInstance(Key<T> key) {
    return (T) binding(key).get();
  }

  @Override
  public <T> T getInstance(Class<T> type) {
    return (T) binding(type).get();
  }

  @Override
  public <T> Provider<T> getProvider(Key<T> key) {
    return (Provider<T>) binding(key);
  }

  @Override
  public <T> Provider<T> getProvider(Class<T> type) {
    return (Provider<T>) binding(type);
  }

  @Override
  public void injectMembers(Object instance) {
    getMembersInjector((Class<Object>) instance.getClass()).injectMembers(instance);
  }

  @Override
  public <T> MembersInjector<T> getMembersInjector(TypeLiteral<T> type) {
    MembersInjector<Object> injector = membersInjectors.get(type);
    if (injector == null) {
      injector = linkLater(() -> linker.steps.membersInjector(type));
      membersInjectors.put(type, injector);
    }
    return (MembersInjector<T>) injector;
  }

  @Override
  public <T> MembersInjector<T> getMembersInjector(Class<T> type) {
    return getMembersInjector(TypeLiteral.get(type));
  }

  @Override
  public <T> Binding<T> getBinding(Key<T> key) {
    return InjectorBinding.of(binding(key));
  }

  @Override
  public <T> Binding<T> getBinding(Class<T> type) {
    return getBinding(Key.get(type));
  }

  @Override
  public <T> @Nullable Binding<T> getExistingBinding(Key<T> key) {
    synchronized (linker) {
      boolean isProvider = key.getTypeLiteral().getRawType() == Provider.class;
      ResolvedBinding known = linker.bindings.get(key);
      if (known != null) {
        return InjectorBinding.of(known);
      }
      return isProvider && linker.bindings.containsKey(Keys.argument(key)) ? getBinding(key) : null;
    }
  }

  @Override
  public Map<Key<?>, Binding<?>> getBindings() {
    Set<Class<?>> builtIn = Set.of(Injector.class, Stage.class, Logger.class);
    return bindings(
        each -> each.element != null || builtIn.contains(each.key.getTypeLiteral().getRawType()));
  }

  @Override
  public Map<Key<?>, Binding<?>> getAllBindings() {
    return bindings(each -> each.key.getTypeLiteral().getRawType() != Container.class);
  }

  private Map<Key<?>, Binding<?>> bindings(Predicate<ResolvedBinding> wanted) {
    Map<Key<?>, Binding<?>> found = new LinkedHashMap<>();
    synchronized (linker) {
      linker.bindings.values().stream()
          .filter(wanted)
          .forEach(each -> found.put(each.key, InjectorBinding.of(each)));
    }
    return Collections.unmodifiableMap(found);
  }

  @Override
  public <T> List<Binding<T>> findBindingsByType(TypeLiteral<T> type) {
    return getBindings().values().stream()
        .filter(each -> each.getKey().getTypeLiteral().equals(type))
        .map(each -> (Binding<T>) each)
        .toList();
  }

  @Override
  public @Nullable Injector getParent() {
    return null;
  }

  @Override
  public Injector createChildInjector(Iterable<? extends Module> modules) {
    String place =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .filter(
                            frame -> !frame.getClassName().equals(TenonInjector.class.getName()))
                        .findFirst())
            .map(String::valueOf)
            .orElse("");
    throw new CreationException(
        List.of(
            new Message(
                place,
                "Tenon does not support child injectors. Use a scope, an assisted factory, or a second injector.")));
  }

  @Override
  public Injector createChildInjector(Module... modules) {
    return createChildInjector(List.of(modules));
  }

  @Override
  public Map<Class<? extends Annotation>, Scope> getScopeBindings() {
    Map<Class<? extends Annotation>, Scope> scopes = new HashMap<>(linker.elements.scopes);
    scopes.put(com.google.inject.Singleton.class, Scopes.SINGLETON);
    scopes.put(jakarta.inject.Singleton.class, Scopes.SINGLETON);
    return Map.copyOf(scopes);
  }

  @Override
  public Set<TypeConverterBinding> getTypeConverterBindings() {
    return Set.copyOf(linker.elements.converters);
  }

  @Override
  public List<Element> getElements() {
    return List.copyOf(linker.elements.all);
  }

  @Override
  public Map<TypeLiteral<?>, List<InjectionPoint>> getAllMembersInjectorInjectionPoints() {
    synchronized (linker) {
      return Maps.toMap(
          linker.steps.withMembersInjector,
          type -> List.copyOf(InjectionPoint.forInstanceMethodsAndFields(type)));
    }
  }
}
