package dev.tenon.endpoints.internal.json;

import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.impl.UnknownSerializer;

/**
 * The one model of each type, for checks and schemas. It is taken from the very readers and writers
 * that Jackson will use, so whatever changes those changes it too.
 */
public final class Shapes {
  /** A generic type that nests itself would otherwise expand for ever. */
  private static final int MAX_TYPE_LENGTH = 2_000;

  public final JsonMapper mapper;
  final boolean strict;
  private final WrittenShapes written;
  private final ReadShapes read;

  public Shapes(JsonMapper mapper, boolean strict) {
    this.mapper = mapper;
    this.strict = strict;
    written = new WrittenShapes(mapper);
    read = new ReadShapes(mapper, written);
  }

  /**
   * How a type is read.
   *
   * @throws IllegalArgumentException if it would be misread; the message has the mend
   */
  public synchronized Shape read(Type type, @Nullable AnnotatedType annotated) {
    Shape shape = read.of(mapper.constructType(type), annotated, null, null);
    shape.reachable().forEach(read::check);
    read.checkCreatable(shape);
    return shape;
  }

  /** How a type is written. */
  public synchronized Shape written(Type type, @Nullable AnnotatedType annotated) {
    return written.of(mapper.constructType(type), annotated, null, null);
  }

  static boolean isTooDeep(JavaType type) {
    return type.toCanonical().length() > MAX_TYPE_LENGTH;
  }

  /**
   * Whether a reader or a writer is Jackson's or ours. What an application's own does is not known.
   */
  static boolean isStandard(Object handler) {
    String home = handler.getClass().getPackageName();
    return home.startsWith("tools.jackson.") || home.equals(Shapes.class.getPackageName());
  }

  static boolean isBean(ValueSerializer<?> writer) {
    return writer instanceof BeanSerializerBase || writer instanceof UnknownSerializer;
  }
}
