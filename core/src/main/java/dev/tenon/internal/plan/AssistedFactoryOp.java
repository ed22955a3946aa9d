package dev.tenon.internal.plan;

import dev.tenon.ServiceGraph;
import dev.tenon.internal.runtime.AbstractContainer;
import dev.tenon.internal.runtime.AssistedFactoryContext;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.TeardownOwner;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Gives an object of an assisted factory's interface. */
final class AssistedFactoryOp extends Op {
  private final AbstractContainer container;

  /** Takes the plans and an {@link AssistedFactoryContext}. */
  private final MethodHandle constructor;

  private final ServiceGraph.Service[] products;

  /** One for each method. Each is replaced, without a fence, when it is compiled. */
  private final Plan[] productPlans;

  AssistedFactoryOp(
      AbstractContainer container,
      MethodHandle constructor,
      ServiceGraph.Service[] products,
      Plan[] productPlans) {
    this.container = container;
    this.constructor = constructor;
    this.products = products;
    this.productPlans = productPlans;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    Object home =
        new AssistedFactoryContext(
            container, products, owner instanceof DefaultScope scope ? scope : null);
    try {
      return (Object) constructor.invokeExact((Object) productPlans, home);
    } catch (RuntimeException | Error failure) {
      throw failure;
    } catch (Throwable checked) {
      throw new LinkageError("The constructor only stores its arguments", checked);
    }
  }
}
