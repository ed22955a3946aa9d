package dev.tenon.endpoints.internal.schema;

import java.lang.reflect.Type;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/** Writes values as JSON, by their declared type. */
public final class ResultWriter {
  private final JsonMapper mapper;
  private final JavaType declared;
  private final Map<Class<?>, ObjectWriter> writers = new ConcurrentHashMap<>();
  private final Map<Type, ResultWriter> others = new ConcurrentHashMap<>();

  public ResultWriter(JsonMapper mapper, Type declared) {
    this.mapper = mapper;
    this.declared = mapper.constructType(declared);
  }

  /** Returns the writer for a value that brings its own declared type, as an event's data does. */
  public ResultWriter forType(Type type) {
    return others.computeIfAbsent(type, unused -> new ResultWriter(mapper, type));
  }

  public byte[] write(@Nullable Object result) {
    return result == null
        ? mapper.writeValueAsBytes(null)
        : writers.computeIfAbsent(result.getClass(), this::writerOf).writeValueAsBytes(result);
  }

  // A primitive's value is of another class than was declared.
  private ObjectWriter writerOf(Class<?> actual) {
    return declared.isJavaLangObject() || !declared.getRawClass().isAssignableFrom(actual)
        ? mapper.writerFor(actual)
        : mapper.writerFor(declared);
  }
}
