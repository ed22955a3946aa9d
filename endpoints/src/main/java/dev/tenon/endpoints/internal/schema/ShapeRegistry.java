package dev.tenon.endpoints.internal.schema;

import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

/**
 * Provides the one model of each type, for checks and schemas. It is taken from the very readers
 * and writers that Jackson will use, so whatever changes those changes it too.
 */
public final class ShapeRegistry {
  /** A generic type that nests itself would otherwise expand for ever. */
  private static final int MAX_TYPE_LENGTH = 2_000;

  public final JsonMapper mapper;
  private final OutputShapeFactory outputs;
  private final InputShapeFactory inputs;
  private final InputShapeValidator validator;

  public ShapeRegistry(JsonMapper mapper) {
    this.mapper = mapper;
    outputs = new OutputShapeFactory(mapper);
    inputs = new InputShapeFactory(mapper, outputs);
    validator = new InputShapeValidator(mapper);
  }

  /**
   * How a type is read.
   *
   * @throws IllegalArgumentException if it would be misread; the message has the fix
   */
  public synchronized Shape inputs(Type type, @Nullable AnnotatedType annotated) {
    Shape shape = inputs.of(mapper.constructType(type), annotated, null, null);
    validator.validate(shape);
    return shape;
  }

  /** How a type is written. */
  public synchronized Shape outputs(Type type, @Nullable AnnotatedType annotated) {
    return outputs.of(mapper.constructType(type), annotated, null, null);
  }

  /**
   * Whether a value of this type may hold a {@code Path} or a {@code File} that would be written.
   */
  public synchronized boolean writesServerPath(Type type) {
    for (Shape shape : outputs(type, null).reachable()) {
      // A shape shows neither a map's keys nor what some wrappers hold, such as a Map.Entry.
      if (outputs.serverPaths.contains(shape)
          || (shape.type().isMapLikeType() && outputs.isServerPath(shape.type().getKeyType()))
          || (shape.type().isTypeOrSubTypeOf(Map.Entry.class)
              && shape.type().getBindings().getTypeParameters().stream()
                  .anyMatch(outputs::isServerPath))) {
        return true;
      }
    }
    return false;
  }

  static boolean isTooDeep(JavaType type) {
    return type.toCanonical().length() > MAX_TYPE_LENGTH;
  }
}
