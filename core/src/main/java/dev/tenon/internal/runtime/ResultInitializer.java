package dev.tenon.internal.runtime;

import dev.tenon.ResolutionException;
import dev.tenon.ServiceGraph;
import dev.tenon.internal.support.AccessCheck;
import dev.tenon.internal.support.ForeignAnnotations;
import dev.tenon.internal.support.LifecycleMethods;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.Types;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Does for a factory's result what {@code build()} arranges for a constructed class: it refuses
 * foreign annotations, runs the {@link AccessCheck}, and calls the lifecycle methods. That waits
 * until run time because only the object tells its class. Most classes need nothing, and {@link
 * InstanceOwnership} then never comes here again.
 *
 * <p>A factory may only be passing an object on, or return the same one each time. So the objects
 * that have had their lifecycle methods, or are the caller's, are remembered, if any factory could
 * return them.
 */
public final class ResultInitializer {
  /** What one class needs. With a refusal, no factory may return it. */
  private record Needs(@Nullable String refusal, LifecycleMethods methods) {}

  private final AbstractContainer container;
  private final ForeignAnnotations foreign;
  private final MemberAccess access;
  private final @Nullable AccessCheck check;
  private final Map<Class<?>, Needs> needs = new ConcurrentHashMap<>();
  private final Map<Method, MethodHandle> handles = new ConcurrentHashMap<>();
  private final WeakIdentitySet initialized = new WeakIdentitySet();
  private final WeakIdentitySet stopped = new WeakIdentitySet();

  public ResultInitializer(
      AbstractContainer container,
      ForeignAnnotations foreign,
      MemberAccess access,
      @Nullable AccessCheck check) {
    this.container = container;
    this.foreign = foreign;
    this.access = access;
    this.check = check;
  }

  /** Records an object whose lifecycle methods must not be called if a factory returns it. */
  public void markInitialized(Object object) {
    var unused = initialized.add(object);
  }

  /** Whether results of this class have to go through {@link #initialize}. */
  boolean appliesTo(ServiceGraph.Service service, Class<?> type) {
    if (type == Optional.class || (check != null && check.appliesToResults(service, type))) {
      return true;
    }
    Needs known = needsOf(type);
    return known.refusal != null || !known.methods.isEmpty();
  }

  /**
   * Checks a result, and starts it if {@code isManaged}. Returns the creation's entry, which is a
   * new one if it had none and needs one now.
   */
  @Nullable TeardownEntry initialize(
      ServiceGraph.Service service,
      boolean isManaged,
      @Nullable TeardownOwner owner,
      @Nullable TeardownEntry entry,
      Object result)
      throws Throwable {
    Object object = result instanceof Optional<?> optional ? optional.orElse(null) : result;
    if (object == null) {
      return entry;
    }
    Needs known = needsOf(object.getClass());
    if (known.refusal != null) {
      throw refusal(service, object, known.refusal);
    }
    if (check != null && check.appliesToResults(service, object.getClass())) {
      check.checkResult(service, object, container.scopeFor(check, owner));
    }
    if (isManaged && !known.methods.preDestroy.isEmpty() && stopped.contains(object)) {
      throw refusal(
          service,
          object,
          "An earlier scope has run its @PreDestroy method. If the object outlives the scope, mark the factory @Borrowed or Factory.borrowed.");
    }
    // One that is not managed is recorded too, in case another factory passes it on.
    if (known.methods.isEmpty()
        || (owner != null && owner.isBorrowed(object))
        || !initialized.add(object)
        || !isManaged) {
      return entry;
    }
    try {
      return start(service, known.methods, owner, entry, object);
    } catch (Throwable failure) {
      initialized.remove(object);
      throw failure;
    }
  }

  private @Nullable TeardownEntry start(
      ServiceGraph.Service service,
      LifecycleMethods methods,
      @Nullable TeardownOwner owner,
      @Nullable TeardownEntry entry,
      Object object)
      throws Throwable {
    if (!methods.problems.isEmpty()) {
      throw refusal(service, object, methods.problems.get(0) + "\n" + LifecycleMethods.FIX);
    }
    if (owner == null && !methods.preDestroy.isEmpty()) {
      throw refusal(
          service,
          object,
          "It needs teardown, which nothing would run outside a scope. "
              + AbstractContainer.OPEN_A_SCOPE);
    }
    List<MethodHandle> stops = handlesOf(service, object, methods.preDestroy);
    for (MethodHandle start : handlesOf(service, object, methods.postConstruct)) {
      start.invokeExact(object);
    }
    if (owner == null || stops.isEmpty()) {
      return entry;
    }
    TeardownEntry hooks = entry != null ? entry : InstanceOwnership.begin(owner, service);
    hooks.onClose(failure -> stopped.add(object));
    for (MethodHandle stop : stops) {
      LifecycleMethods.callAtClose(stop, object, hooks);
    }
    return hooks;
  }

  private List<MethodHandle> handlesOf(
      ServiceGraph.Service service, Object object, List<Method> methods) {
    List<MethodHandle> found = new ArrayList<>(methods.size());
    for (Method method : methods) {
      MethodHandle handle = handles.get(method);
      if (handle == null) {
        try {
          handle = access.handle(method).asType(MethodType.methodType(void.class, Object.class));
        } catch (MemberAccess.Denied denied) {
          throw refusal(service, object, denied.problem + "\n" + denied.fix);
        }
        handles.put(method, handle);
      }
      found.add(handle);
    }
    return found;
  }

  private Needs needsOf(Class<?> type) {
    Needs known = needs.get(type);
    if (known == null) {
      String refusal = null;
      for (ForeignAnnotations.Finding finding : foreign.findIn(type)) {
        if (refusal == null && !finding.isHarmless()) {
          refusal = finding.problem() + "\n" + finding.fix();
        }
      }
      known = new Needs(refusal, new LifecycleMethods(type));
      needs.put(type, known);
    }
    return known;
  }

  private static ResolutionException refusal(
      ServiceGraph.Service service, Object object, String reason) {
    return new ResolutionException(
        "The factory of "
            + service
            + ", registered at "
            + service.site()
            + ", returned a "
            + Types.name(object.getClass())
            + ". "
            + reason);
  }
}
