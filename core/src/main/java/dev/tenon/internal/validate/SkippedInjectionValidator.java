package dev.tenon.internal.validate;

import dev.tenon.Key;
import dev.tenon.internal.diagnostics.ErrorCollector;
import dev.tenon.internal.graph.AutoRegisterPolicy;
import dev.tenon.internal.graph.CollectionViews;
import dev.tenon.internal.graph.DependencyGraph;
import dev.tenon.internal.support.Types;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Warns of an optional injection that stays empty here, and that Guice or Spring would fill. */
final class SkippedInjectionValidator implements GraphValidator {
  @Override
  public void validate(DependencyGraph graph, ErrorCollector errors) {
    for (ErrorCollector.MissingDependency skipped : errors.skipped()) {
      // It was linked again if the key came to be registered on demand.
      String reason =
          graph.byKey().containsKey(skipped.key()) ? null : whoWouldFill(skipped.key(), graph);
      if (reason != null) {
        errors.warn(
            "The optional "
                + skipped.point()
                + " is not injected, as nothing is registered for "
                + skipped.key()
                + ". "
                + reason);
      }
    }
  }

  private static @Nullable String whoWouldFill(Key<?> key, DependencyGraph graph) {
    if (AutoRegisterPolicy.isCandidate(key)) {
      return "Guice would create one. If you want that, register the class.";
    }
    Key<?> collection = CollectionViews.source(key);
    Class<?> wanted = key.rawType();
    if (collection != null) {
      Type[] arguments = ((ParameterizedType) collection.type()).getActualTypeArguments();
      wanted = Types.raw(arguments[arguments.length - 1]);
    }
    for (Key<?> other : graph.byKey().keySet()) {
      if (!key.isQualified()
          && wanted != Object.class
          && wanted.isAssignableFrom(other.rawType())
          && (other.type() == other.rawType() || wanted != other.rawType())) {
        return "Spring would use "
            + other
            + ". If you want that, connect them with "
            + (collection == null ? "alias." : "addToList or addToMap.");
      }
    }
    return null;
  }
}
