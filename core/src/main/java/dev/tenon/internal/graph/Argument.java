package dev.tenon.internal.graph;

import dev.tenon.Key;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one injection point receives. */
public sealed interface Argument {
  /** The module of a {@code @Provides} method, or the function of a factory. */
  record ConstantArgument(Object value) implements Argument {}

  /** A service. */
  record ServiceArgument(ServiceNode target) implements Argument {}

  /** A new instance of a scoped service. */
  record FreshArgument(ServiceNode target) implements Argument {}

  /** The {@code Provider} of {@code inner} that {@code key} asks for. */
  record ProviderArgument(Key<?> key, Argument inner) implements Argument {}

  /** An {@code Optional} of {@code inner}, empty if that is null. */
  record OptionalArgument(@Nullable Argument inner) implements Argument {}

  /** The list or map that {@code source} gives, in the form that {@code key} asks for. */
  record ViewArgument(Key<?> key, Argument source) implements Argument {}

  /** A list of other arguments' values. */
  record ListArgument(List<Argument> elements) implements Argument {}

  /** The result of a {@code ValueSupplier}'s factory. */
  record SuppliedArgument(Invocation factory, Class<?> type, String point, boolean nullable)
      implements Argument {}

  /**
   * An object that the creation is passed: an argument of an assisted factory's method, or a member
   * of its cycle.
   */
  record AssistedArgument(int index) implements Argument {}

  /** Null, for a point that can do without its service. */
  record NullArgument() implements Argument {}

  /** The {@code Teardown} of the service being created. */
  record TeardownArgument() implements Argument {}

  /** The scope in which the service is being created. */
  record ScopeArgument() implements Argument {}

  /** The scope or the singleton for which the service is being created, or null. */
  record OwnerArgument() implements Argument {}

  /** The container that is being built, or an {@code OwnContainer} around it. */
  record ContainerArgument(boolean wrapped) implements Argument {}
}
