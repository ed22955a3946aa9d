package dev.tenon.endpoints.internal.validation;

import dev.tenon.endpoints.Omittable;
import dev.tenon.endpoints.internal.json.JsonMappers;
import dev.tenon.endpoints.internal.json.OmittableModule;
import dev.tenon.endpoints.internal.schema.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the nulls that a bound body's types do not allow. */
public final class NullChecker {
  private final List<Object> loc;
  private final ProblemCollector problems;
  private @Nullable Set<Object> identified;

  public NullChecker(List<Object> start, ProblemCollector problems) {
    this.loc = new ArrayList<>(start);
    this.problems = problems;
  }

  public void check(Object value, Shape declared) {
    Shape shape = declared.variantOf(value);
    if (loc.size() > JsonMappers.MAX_DEPTH || (shape.mayLieInCycle() && !isFirstVisit(value))) {
      return;
    }
    if (!shape.properties().isEmpty() && shape.type().getRawClass().isInstance(value)) {
      for (int i = 0; i < shape.properties().size(); i++) {
        Shape.Property property = shape.properties().get(i);
        if (property.java().isStored() && !property.shape().type().isPrimitive()) {
          Object member =
              property.nullable()
                  ? property.java().valueIn(value)
                  : property.java().valueOrGetterResultIn(value);
          if (!property.unwrapped()) {
            visit(property.name(), member, property.shape(), property.nullable());
          } else if (member != null) {
            check(member, property.shape());
          }
        }
      }
    }
    Shape element = shape.element();
    if (element != null) {
      forEach(
          value, problems, (step, each) -> visit(step, each, element, shape.allowsNullElements()));
    }
  }

  private boolean isFirstVisit(Object value) {
    if (identified == null) {
      identified = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    return identified.add(value);
  }

  private void visit(Object step, @Nullable Object held, Shape shape, boolean nullable) {
    Object value = OmittableModule.content(held);
    loc.add(step);
    if (value != null) {
      check(value, shape);
    } else if (!nullable && !(held instanceof Omittable<?> omittable && !omittable.isPresent())) {
      problems.missing(List.copyOf(loc));
    }
    loc.remove(loc.size() - 1);
  }

  /**
   * Passes each element of an array, a collection or a map, with its index or key, until the list
   * of problems is full.
   */
  static void forEach(
      Object container, ProblemCollector problems, BiConsumer<Object, @Nullable Object> action) {
    if (container instanceof Map.Entry<?, ?> entry) {
      action.accept(String.valueOf(entry.getKey()), entry.getValue());
      return;
    }
    if (container instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        action.accept(String.valueOf(entry.getKey()), entry.getValue());
        if (problems.isFull()) {
          return;
        }
      }
      return;
    }
    if (!((container instanceof Object[] array ? Arrays.asList(array) : container)
        instanceof Collection<?> elements)) {
      return;
    }
    int index = 0;
    for (Object element : elements) {
      action.accept(index++, element);
      if (problems.isFull()) {
        return;
      }
    }
  }
}
