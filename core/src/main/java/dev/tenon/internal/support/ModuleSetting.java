package dev.tenon.internal.support;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.Scope;
import java.util.List;
import java.util.Optional;

/**
 * A setting of one of Tenon's modules. It is kept in the builder, where a second module of the same
 * class finds it.
 */
public record ModuleSetting(Object value) {
  /**
   * Records a setting, and returns whether it is the first of that name. If an earlier one has
   * another value, {@code build()} fails with {@code conflict} and both places.
   */
  public static boolean put(ContainerBuilder builder, String name, Object value, String conflict) {
    ModuleSetting setting = new ModuleSetting(value);
    if (!builder.isRegistered(key(name))) {
      builder.addInstance(key(name), setting);
      return true;
    }
    Key<ModuleSetting> second = key(name + " again");
    if (differs(builder, name, value) && !builder.isRegistered(second)) {
      // Registered so that the builder records the place.
      builder.addInstance(second, setting);
      builder.onGraph(
          graph ->
              List.of(
                  conflict
                      + "\nThey are installed at "
                      + graph.find(key(name)).orElseThrow().site()
                      + " and "
                      + graph.find(second).orElseThrow().site()
                      + "."));
    }
    return false;
  }

  /** Returns whether the builder has a setting of this name with another value. */
  public static boolean differs(ContainerBuilder builder, String name, Object value) {
    return ((BuilderDetails) builder).instanceOf(key(name)) instanceof ModuleSetting earlier
        && !earlier.value.equals(value);
  }

  /** Returns the value of a setting, if a module has put it. */
  public static <T> Optional<T> find(Container container, String name, Class<T> type) {
    return container
        .graph()
        .find(key(name))
        .map(found -> type.cast(container.get(key(name)).value()));
  }

  /** Returns whether a setting that was put still has this value, which an override may change. */
  public static boolean holds(Scope scope, String name, Object value) {
    return scope.get(key(name)).value.equals(value);
  }

  private static Key<ModuleSetting> key(String name) {
    return Key.named(ModuleSetting.class, name);
  }
}
