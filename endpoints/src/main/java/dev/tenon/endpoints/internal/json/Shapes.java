package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.*;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsonFormatVisitors.*;

/** Asks Jackson for the shape of each type, once. Used at start-up. */
public final class Shapes {
  private static final int MAX_TYPE_LENGTH = 2_000;
  private static final Map<Class<?>, String> FORMATS =
      Map.of(
          UUID.class,
          "uuid",
          LocalDate.class,
          "date",
          Instant.class,
          "date-time",
          OffsetDateTime.class,
          "date-time",
          Duration.class,
          "duration",
          URI.class,
          "uri",
          byte[].class,
          "byte");

  private final JsonMapper mapper;
  private final Map<JavaType, Shape> known = new HashMap<>();

  public Shapes(JsonMapper mapper) {
    this.mapper = mapper;
  }

  public synchronized Shape of(Type type) {
    return find(mapper.constructType(type));
  }

  private Shape find(JavaType type) {
    if (type.isReferenceType()) {
      return find(type.getReferencedType());
    }
    Shape shape = known.get(type);
    if (shape == null) {
      shape = new Shape(type);
      known.put(type, shape);
      shape.format = FORMATS.get(type.getRawClass());
      if (shape.format != null) {
        shape.kind = "string";
      } else if (!type.isJavaLangObject() && type.toCanonical().length() < MAX_TYPE_LENGTH) {
        mapper.acceptJsonFormatVisitor(type, new Visitor(shape));
      }
    }
    return shape;
  }

  private Shape.Property property(Class<?> owner, BeanProperty property) {
    String javaName = property.getMember().getName();
    if (!owner.isRecord() && property.getMember().getMember() instanceof Method) {
      String bare = javaName.replaceFirst("^(get|is)(?=.)", "");
      javaName = Character.toLowerCase(bare.charAt(0)) + bare.substring(1);
    }
    List<AnnotatedElement> declaration = new ArrayList<>();
    for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(javaName)) {
          declaration.add(field);
        }
      }
    }
    boolean component = owner.isRecord() && !declaration.isEmpty();
    if (!component && property.getMember().getMember() instanceof Method getter) {
      declaration.add(getter);
    }
    JsonProperty marked = property.getAnnotation(JsonProperty.class);
    boolean required =
        component
            && !property.getType().isReferenceType()
            && !isNullable((Field) declaration.get(0))
            && (marked == null || marked.access() != JsonProperty.Access.READ_ONLY);
    return new Shape.Property(
        property.getName(),
        javaName,
        find(property.getType()),
        required || property.isRequired(),
        property.getMember(),
        declaration);
  }

  private static boolean isNullable(Field field) {
    return Stream.of(field.getAnnotations(), field.getAnnotatedType().getAnnotations())
        .flatMap(Arrays::stream)
        .anyMatch(annotation -> annotation.annotationType().getSimpleName().equals("Nullable"));
  }

  private final class Visitor extends JsonFormatVisitorWrapper.Base {
    private final Shape shape;

    Visitor(Shape shape) {
      this.shape = shape;
    }

    @Override
    public JsonObjectFormatVisitor expectObjectFormat(JavaType type) {
      shape.kind = "object";
      return new JsonObjectFormatVisitor.Base(getContext()) {
        @Override
        public void property(BeanProperty property) {
          optionalProperty(property);
        }

        @Override
        public void optionalProperty(BeanProperty property) {
          if (property.getMember() != null) {
            shape.properties.add(Shapes.this.property(type.getRawClass(), property));
          }
        }
      };
    }

    @Override
    public JsonStringFormatVisitor expectStringFormat(JavaType type) {
      shape.kind = "string";
      return new JsonStringFormatVisitor.Base() {
        @Override
        public void enumTypes(Set<String> names) {
          shape.choices = List.copyOf(names);
        }
      };
    }

    @Override
    public @Nullable JsonArrayFormatVisitor expectArrayFormat(JavaType type) {
      return container("array", type);
    }

    @Override
    public @Nullable JsonMapFormatVisitor expectMapFormat(JavaType type) {
      return container("object", type);
    }

    @Override
    public @Nullable JsonIntegerFormatVisitor expectIntegerFormat(JavaType type) {
      Class<?> raw = type.getRawClass();
      shape.format =
          raw == int.class || raw == Integer.class
              ? "int32"
              : raw == long.class || raw == Long.class ? "int64" : null;
      return plain("integer");
    }

    @Override
    public @Nullable JsonNumberFormatVisitor expectNumberFormat(JavaType type) {
      return plain("number");
    }

    @Override
    public @Nullable JsonBooleanFormatVisitor expectBooleanFormat(JavaType type) {
      return plain("boolean");
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // Always null: Jackson need not go on.
    private <V> @Nullable V container(String kind, JavaType type) {
      shape.element =
          find(
              type.getContentType() != null
                  ? type.getContentType()
                  : mapper.constructType(Object.class));
      return plain(kind);
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // Always null: Jackson need not go on.
    private <V> @Nullable V plain(String kind) {
      shape.kind = kind;
      return null;
    }
  }
}
