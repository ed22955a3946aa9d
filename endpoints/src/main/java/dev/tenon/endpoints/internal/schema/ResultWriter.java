package dev.tenon.endpoints.internal.schema;

import dev.tenon.endpoints.internal.json.DeclaredSubtypes;
import dev.tenon.endpoints.internal.json.JsonMappers;
import dev.tenon.endpoints.internal.json.OmittableModule;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.TypeHierarchy;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.util.JsonGeneratorDelegate;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectWriter;

/** Writes one route's results as JSON, by their declared type. */
public final class ResultWriter {
  private final ShapeRegistry shapes;
  private final JavaType declared;
  private final String route;
  private final Map<Class<?>, ObjectWriter> writers = new ConcurrentHashMap<>();

  /** The classes that the schema shows and that a subclass could add to. */
  private volatile @Nullable Map<Class<?>, Shape> extensibleClasses;

  private final AtomicBoolean warned = new AtomicBoolean();
  private final Set<Class<?>> examined = ConcurrentHashMap.newKeySet();

  public ResultWriter(ShapeRegistry shapes, JavaType declared, String route) {
    this.shapes = shapes;
    this.declared = declared;
    this.route = route;
  }

  public byte[] write(@Nullable Object result) {
    if (result == null) {
      return shapes.mapper.writeValueAsBytes(null);
    }
    ObjectWriter writer = writers.get(result.getClass());
    if (writer == null) {
      writer = shapes.mapper.writer().forType(typeOf(result.getClass()));
      writers.put(result.getClass(), writer);
    }
    if (warned.get() || extensibleClasses().isEmpty()) {
      return writer.writeValueAsBytes(result);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = new Watcher(writer.createGenerator(bytes))) {
      writer.writeValue(out, result);
    }
    return bytes.toByteArray();
  }

  /** Writes an event's data, for which no type is declared, so that strict mode cannot limit it. */
  public byte[] writeEventData(Object data) {
    if (shapes.strict && !warned.get()) {
      warnOfSubclass(data, 0);
    }
    return write(data);
  }

  private void warnOfSubclass(@Nullable Object value, int depth) {
    Object data = OmittableModule.content(value);
    if (data == null || depth > JsonMappers.MAX_DEPTH) {
      return;
    }

    if (data instanceof Map<?, ?> map) {
      warnOfSubclass(map.values(), depth);
    } else if (data instanceof Object[] array) {
      warnOfSubclass(Arrays.asList(array), depth);
    } else if (data instanceof Collection<?> elements) {
      elements.forEach(element -> warnOfSubclass(element, depth + 1));
    } else if (examined.add(data.getClass())
        && isSubclassedBean(data.getClass())
        && warned.compareAndSet(false, true)) {
      Log.ENDPOINTS.warn(
          route
              + " sends every property of "
              + data.getClass().getName()
              + " in an Event, whose data has no declared type. To send fewer, wrap it in a record that declares one.");
    }
  }

  // A class without supertypes cannot have been taken for one with fewer properties.
  private boolean isSubclassedBean(Class<?> type) {
    return TypeHierarchy.supertypes(type).stream()
            .anyMatch(
                parent -> parent != type && parent != Record.class && parent != Serializable.class)
        && shapes.outputs(type, null).isBean();
  }

  // The declared type arguments stay either way: Jackson finds the elements' type tags by them.
  private JavaType typeOf(Class<?> actual) {
    if (declared.isJavaLangObject() || !declared.getRawClass().isAssignableFrom(actual)) {
      return shapes.mapper.constructType(actual);
    }
    return shapes.strict
        ? declared
        : DeclaredSubtypes.narrow(declared, actual, shapes.mapper.getTypeFactory());
  }

  private Map<Class<?>, Shape> extensibleClasses() {
    Map<Class<?>, Shape> shown = extensibleClasses;
    if (shown == null) {
      shown = new HashMap<>();
      if (!shapes.strict) {
        for (Shape shape : shapes.outputs(declared, null).reachable()) {
          if (shape.isBean() && !shape.type().isFinal()) {
            shown.put(shape.type().getRawClass(), shape);
          } else if (shape.isBean()) {
            examined.add(shape.type().getRawClass());
          }
        }
      }
      extensibleClasses = shown;
    }
    return shown;
  }

  private void examine(@Nullable Object value) {
    if (value == null
        || examined.contains(value.getClass())
        || !examined.add(value.getClass())
        || extensibleClasses().containsKey(value.getClass())) {
      return;
    }
    Class<?> actual = value.getClass();
    List<Shape> parents =
        extensibleClasses().values().stream()
            .filter(shape -> shape.type().getRawClass().isAssignableFrom(actual))
            .toList();
    if (parents.isEmpty()) {
      return;
    }
    Set<String> more = new TreeSet<>();
    shapes
        .outputs(shapes.mapper.constructType(actual), null)
        .flattenedProperties()
        .forEach(member -> more.add(member.name()));
    parents.forEach(
        parent -> parent.flattenedProperties().forEach(member -> more.remove(member.name())));
    if (!more.isEmpty() && warned.compareAndSet(false, true)) {
      Log.ENDPOINTS.warn(
          route
              + " sends "
              + String.join(", ", more)
              + " of "
              + actual.getName()
              + ", which its schema does not show. Call strict() on Endpoints to send the declared type alone, or declare the subtype.");
    }
  }

  /** Sees each object that is written, without calling its accessors a second time. */
  private final class Watcher extends JsonGeneratorDelegate {
    Watcher(JsonGenerator out) {
      super(out, false);
    }

    @Override
    public JsonGenerator writeStartObject(Object value) {
      examine(value);
      return super.writeStartObject(value);
    }

    @Override
    public JsonGenerator writeStartObject(Object value, int size) {
      examine(value);
      return super.writeStartObject(value, size);
    }
  }
}
