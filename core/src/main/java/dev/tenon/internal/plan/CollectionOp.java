package dev.tenon.internal.plan;

import dev.tenon.internal.bytecode.MethodWriter;
import dev.tenon.internal.runtime.CollectionValues;
import dev.tenon.internal.runtime.TeardownOwner;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives an unmodifiable list, or an ordered map if there are names. */
final class CollectionOp extends Op {
  private final Op[] elements;
  private final @Nullable List<Object> names;

  CollectionOp(Op[] elements, @Nullable List<Object> names) {
    this.elements = elements;
    this.names = names;
  }

  @Override
  public Object run(@Nullable TeardownOwner owner, @Nullable Object context) {
    Object[] values = new Object[elements.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = elements[i].run(owner, context);
    }
    return names == null ? CollectionValues.list(values) : CollectionValues.map(names, values);
  }

  @Override
  void emit(PlanEmitter out) {
    int[] values = out.fetchAll(elements);
    MethodWriter code = out.code();
    if (names != null) {
      out.push(names, List.class);
    }
    code.newArray(values.length);
    for (int i = 0; i < values.length; i++) {
      code.duplicate().push(i).load(values[i]).storeElement();
    }
    code.call(names == null ? RuntimeMethods.LIST : RuntimeMethods.MAP);
  }

  @Override
  Class<?> resultClass() {
    return names == null ? List.class : Map.class;
  }

  @Override
  @Nullable Op firstStep() {
    return firstStepOf(elements);
  }
}
