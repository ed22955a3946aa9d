package dev.tenon.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tenon.Key;
import dev.tenon.ResolutionException;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InjectedProvider;
import dev.tenon.internal.runtime.TeardownEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The operations that call no user code themselves. */
final class Leaves {
  private Leaves() {}

  /** An object known when the plan is created. */
  record ConstantOp(Object value) implements Op {
    @Override
    public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
      return value;
    }

    @Override
    public void emit(PlanEmitter out) {
      out.push(value, Object.class);
    }

    @Override
    public boolean isRepeatable() {
      return true;
    }
  }

  /** A scope input that its scope was not given. */
  record MissingInputOp(int slot, Key<?> key) implements Op {
    @Override
    public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
      Object inherited = requireNonNull(scope).inheritInput(slot);
      if (inherited != null) {
        return inherited;
      }
      throw new ResolutionException(
          "The scope input "
              + key
              + " is not set in this scope. Call scope.set(...) before resolving what needs it.");
    }
  }

  /** An argument of an assisted factory's method, or the null for a service that is not there. */
  record AssistedArgumentOp(int index) implements Op {
    static final AssistedArgumentOp NOTHING = new AssistedArgumentOp(-1);

    @Nullable Object in(@Nullable Object @Nullable [] given) {
      return index < 0 ? null : requireNonNull(given)[index];
    }

    @Override
    public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
      throw new UnsupportedOperationException("Only a call can pass what may be null.");
    }

    @Override
    public void emit(PlanEmitter out) {
      if (index < 0) {
        out.code().pushNull();
      } else {
        out.code().load(PlanEmitter.GIVEN).push(index).element();
      }
    }
  }

  /** The scope itself. */
  record ScopeOp() implements Op {
    @Override
    public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
      return requireNonNull(scope);
    }

    @Override
    public boolean isRepeatable() {
      return true;
    }
  }

  /** The {@code Teardown} of the service being created. */
  record TeardownOp() implements Op {
    @Override
    public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
      return requireNonNull(teardown);
    }
  }

  /** A provider tied to the scope. */
  record ProviderOp(InjectedProvider.Target target) implements Op {
    @Override
    public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
      return new InjectedProvider(target, scope);
    }

    @Override
    public boolean isRepeatable() {
      return true;
    }
  }

  /** An {@code Optional} that is present. */
  record OptionalOp(Op inner) implements Op {
    @Override
    public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
      return Optional.of(inner.select(scope).run(scope, teardown));
    }

    @Override
    public void emit(PlanEmitter out) {
      inner.emit(out);
      out.code().call(RuntimeMethods.PRESENT);
    }

    @Override
    public boolean isRepeatable() {
      return inner.isRepeatable();
    }
  }

  /** An unmodifiable list, or an ordered map if there are names. */
  record CollectionOp(List<Op> elements, @Nullable List<String> names) implements Op {
    @Override
    public Object run(@Nullable DefaultScope scope, @Nullable TeardownEntry teardown) {
      List<Object> values = new ArrayList<>(elements.size());
      for (Op element : elements) {
        values.add(element.select(scope).run(scope, teardown));
      }
      if (names == null) {
        return Collections.unmodifiableList(values);
      }
      Map<String, Object> named = new LinkedHashMap<>();
      for (int i = 0; i < values.size(); i++) {
        named.put(names.get(i), values.get(i));
      }
      return Collections.unmodifiableMap(named);
    }
  }
}
