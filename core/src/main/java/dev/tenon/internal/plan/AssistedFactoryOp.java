package dev.tenon.internal.plan;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.runtime.AbstractContainer;
import dev.tenon.internal.runtime.AssistedFactoryContext;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.TeardownEntry;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * An object of an assisted factory's interface.
 *
 * @param constructor takes the makers and the workshop
 * @param productPlans one for each method. Each is replaced, without a fence, when it is compiled.
 */
@SuppressWarnings("ArrayRecordComponent") // The arrays are shared on purpose.
record AssistedFactoryOp(
    AbstractContainer container,
    MethodHandle constructor,
    ServiceGraph.Service[] products,
    Plan[] productPlans)
    implements Op {
  @Override
  public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
    Object context =
        new AssistedFactoryContext(
            container, products, scope == null || scope.isLedger() ? null : scope);
    try {
      return (Object) constructor.invokeExact((Object) productPlans, context);
    } catch (RuntimeException | Error failure) {
      throw failure;
    } catch (Throwable checked) {
      throw new LinkageError("The constructor only stores its arguments", checked);
    }
  }
}
