package dev.tenon.endpoints.internal.validation;

import dev.tenon.endpoints.internal.schema.JavaProperty;
import dev.tenon.endpoints.internal.schema.Shape;
import dev.tenon.internal.support.TypeHierarchy;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.ClassUtil;

/** Finds where an object keeps what its constructor or a setter was given. */
final class PropertyStorage {
  private PropertyStorage() {}

  /**
   * Returns the property's own field or getter, or else the one field of its type that belongs to
   * no property; null if there is neither.
   */
  static @Nullable JavaProperty of(Shape owner, Shape.Property property, JsonMapper mapper) {
    JavaProperty java = property.java();
    Field field = java.field();
    Method getter = java.getter();
    if (field != null && holds(mapper.constructType(field.getGenericType()), property.shape())) {
      return java;
    }
    if (getter != null
        && holds(mapper.constructType(getter.getGenericReturnType()), property.shape())) {
      return new JavaProperty(java.name(), null, getter, null, null, /* component= */ false);
    }
    List<Field> others =
        TypeHierarchy.superclasses(owner.type().getRawClass()).stream()
            .filter(type -> type.getClassLoader() != null)
            .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
            .filter(
                each -> !Modifier.isStatic(each.getModifiers()) && each.getType() != Object.class)
            .filter(each -> holds(mapper.constructType(each.getGenericType()), property.shape()))
            .filter(
                each -> owner.properties().stream().noneMatch(p -> each.equals(p.java().field())))
            .toList();
    if (others.size() != 1) {
      return null;
    }
    ClassUtil.checkAndFixAccess(others.get(0), true);
    return new JavaProperty(java.name(), others.get(0), null, null, null, /* component= */ false);
  }

  private static boolean holds(JavaType stored, Shape shape) {
    if (stored.isReferenceType()) {
      return holds(stored.getReferencedType(), shape);
    }
    Shape element = shape.element();
    if (element != null && stored.isContainerType()) {
      return holds(stored.getContentType(), element);
    }
    Class<?> raw = shape.type().getRawClass();
    return stored.isTypeOrSuperTypeOf(raw)
        || stored.isTypeOrSubTypeOf(raw)
        || (shape.type().isMapLikeType() && stored.hasRawClass(Map.Entry.class));
  }
}
