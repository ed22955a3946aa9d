package dev.tenon.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.tenon.ActivationListener;
import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.ScopeFunction;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.AccessCheck;
import dev.tenon.internal.support.ContainerDetails;
import dev.tenon.internal.support.Log;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs a container: lookup, scopes and shutdown. A subclass words the errors that need the graph.
 */
public abstract class AbstractContainer implements Container, ContainerDetails {
  protected static final String OPEN_A_SCOPE =
      "Open a scope and ask that, not the container: container.inScope(scope -> scope.get(...)).";

  /** Read once, so that a request never asks the logger. */
  protected final boolean debug = Log.CORE.isDebugOn();

  final int cellCount;
  final int inputCount;
  final int flatSlotCount;
  final boolean confinesScopes;
  final PostponedTeardown postponed = new PostponedTeardown();
  final SingletonRegistry singletons = new SingletonRegistry(this);
  final ScopeThreadLocal current;

  final DeadlockDetector deadlockDetector = new DeadlockDetector(this);

  private final TransientCycleDetector cycleDetector = new TransientCycleDetector(this);

  /**
   * A dependent container gets its parent's before its first use, so neither closes what the other
   * owns.
   */
  ResourceClasses resources = new ResourceClasses();

  /** The container that this one depends on, whose scopes it works in. Set before its first use. */
  private @Nullable AbstractContainer parent;

  private final Deque<Container> dependents = new ConcurrentLinkedDeque<>();
  private final Object[] byClass;
  private final Map<Key<?>, Binding> byKey = new HashMap<>();

  /** Set when shutdown starts. Until then, this is all that a resolution has to check. */
  private volatile boolean closing;

  /** The scope inputs take the first {@code inputCount} of a scope's cells. */
  @SuppressWarnings("this-escape") // The helpers only store the reference.
  protected AbstractContainer(
      int keyCount,
      int cellCount,
      int inputCount,
      int flatSlotCount,
      boolean confinesScopes,
      List<ActivationListener> listeners) {
    this.current = new ScopeThreadLocal(listeners);
    this.cellCount = cellCount;
    this.inputCount = inputCount;
    this.flatSlotCount = flatSlotCount;
    this.confinesScopes = confinesScopes;
    this.byClass = ClassBindingTable.sized(keyCount);
    // Initializes the classes of a scope, since the first resolution might have no stack for that.
    if (cellCount > 0) {
      ScopeSlots.prepare();
    }
    DefaultScope.open(this, null).close();
    var unused = ResourceClass.Kind.PLAIN;
  }

  /** A {@link #view} for a key that has no binding of its own; else it throws. */
  protected abstract Binding derive(Key<?> key);

  protected abstract ResolutionException needsScope(ServiceGraph.Service service);

  /** The error for services that wait on each other in this order, the last on the first. */
  protected abstract ResolutionException cycle(List<ServiceGraph.Service> services);

  /** Injects the object's members, in that scope or in none. */
  protected abstract void inject(Object object, @Nullable TeardownOwner scope);

  @Override
  public final void injectMembers(Object object) {
    checkOpen();
    inject(requireNonNull(object, "object"), null);
  }

  /** Adds a service while the container is being constructed. */
  public final void expose(Key<?> key, Binding binding) {
    byKey.put(key, binding);
    if (!key.isQualified() && key.type() instanceof Class<?> type) {
      ClassBindingTable.put(byClass, type, binding);
    }
  }

  /** Records that {@code value} outlives every scope. */
  public final void addContainerOwned(Object value) {
    resources.addContainerOwned(value);
  }

  public final TransientCycleDetector cycleDetector() {
    return cycleDetector;
  }

  final Binding binding(Class<?> type) {
    Binding binding = ClassBindingTable.get(byClass, requireNonNull(type, "type"));
    return binding != null ? binding : binding(Key.of(type));
  }

  final int inputCellOf(Class<?> type) {
    Binding binding = ClassBindingTable.get(byClass, type);
    return binding == null ? Binding.NO_INPUT : binding.inputCell;
  }

  final Binding binding(Key<?> key) {
    Binding binding = byKey.get(requireNonNull(key, "key"));
    return binding != null ? binding : derive(key);
  }

  /** The binding of {@code source}, with its value changed by {@code form}. */
  protected final Binding view(Key<?> source, UnaryOperator<Object> form) {
    return new ViewBinding(binding(source), form);
  }

  @Override
  @SuppressWarnings("unchecked")
  public final <T> T get(Class<T> type) {
    return (T) resolve(binding(type));
  }

  @Override
  @SuppressWarnings("unchecked")
  public final <T> T get(Key<T> key) {
    return (T) resolve(binding(key));
  }

  private static Object resolve(Binding binding) {
    Object singleton = binding.singleton;
    return singleton != null ? singleton : binding.get();
  }

  @Override
  public final <T> Resolver<T> resolver(Class<T> type) {
    return resolver(Key.of(type));
  }

  @Override
  @SuppressWarnings("unchecked")
  public final <T> Resolver<T> resolver(Key<T> key) {
    checkOpen();
    return (Resolver<T>) binding(key);
  }

  @Override
  public final Scope openScope() {
    checkOpen();
    return current.noteOpened(DefaultScope.open(this, null));
  }

  @Override
  public final <T extends @Nullable Object, E extends Exception> T inScope(
      ScopeFunction<T, E> function) throws E {
    requireNonNull(function, "function");
    checkOpen();
    return runAndEnd(DefaultScope.open(this, null), function);
  }

  /** Runs the function with the scope current, completes or fails the scope, and closes it. */
  final <T extends @Nullable Object, E extends Exception> T runAndEnd(
      DefaultScope scope, ScopeFunction<T, E> function) throws E {
    T result;
    try (Scope.Activation ignored = current.activate(scope)) {
      try {
        result = function.apply(scope);
        scope.complete();
        scope.assumeUnchanged();
      } catch (Throwable failure) {
        try {
          scope.abort(failure, failure);
        } catch (VirtualMachineError exhausted) {
          synchronized (postponed) {
            postponed.chain = new Object[] {scope, failure, postponed.chain};
          }
        }
        throw failure;
      }
      try {
        scope.close();
      } catch (StackOverflowError overflow) {
        // The close may not even have begun.
        synchronized (postponed) {
          postponed.chain = new Object[] {scope, overflow, postponed.chain};
        }
        throw overflow;
      }
    }
    return result;
  }

  @Override
  public final Scope currentScope() {
    Scope scope = current.get(null);
    if (scope == null) {
      throw new ResolutionException(
          "No scope is current on this thread. Use container.inScope(...), scope.activate() or scope.wrap(...).");
    }
    return scope;
  }

  /** Returns the scope in which a check runs for this owner, or null if there is none. */
  final @Nullable DefaultScope scopeFor(AccessCheck check, @Nullable TeardownOwner owner) {
    return owner instanceof DefaultScope scope && check.runsIn(scope)
        ? scope
        : (parent != null ? parent : this).current.findFor(check);
  }

  @Override
  public final void close() {
    try {
      closeDependents();
    } catch (RuntimeException | Error failure) {
      abort(failure);
      throw failure;
    }
    closing = true;
    singletons.close(null);
  }

  @Override
  public final void addDependent(Container dependent) {
    ((AbstractContainer) dependent).resources = resources;
    ((AbstractContainer) dependent).parent = this;
    dependents.push(dependent);
  }

  private void closeDependents() {
    for (Container dependent; (dependent = dependents.poll()) != null; ) {
      dependent.close();
    }
  }

  /** Shuts down as failed, with whatever teardown throws suppressed in {@code failure}. */
  public final void abort(Throwable failure) {
    for (Container dependent; (dependent = dependents.poll()) != null; ) {
      ((AbstractContainer) dependent).abort(failure);
    }
    closing = true;
    singletons.close(failure);
  }

  public final boolean isClosing() {
    return closing;
  }

  /** Whether shutdown has yet to reach this service and all it needs; with null, to end. */
  final boolean isUsable(ServiceGraph.@Nullable Service service) {
    return !closing || singletons.isUsable(service);
  }

  final void checkUsable(ServiceGraph.@Nullable Service service) {
    if (!isUsable(service)) {
      throw singletons.refusal(service);
    }
  }

  final void checkOpen() {
    checkUsable(null);
  }

  static ResolutionException closed() {
    return new ResolutionException("The container is closed. Build a new one, or close it later.");
  }
}
