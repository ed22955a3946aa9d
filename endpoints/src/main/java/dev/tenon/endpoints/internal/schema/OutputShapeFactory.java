package dev.tenon.endpoints.internal.schema;

import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.tenon.endpoints.Omittable;
import dev.tenon.endpoints.internal.json.DeclaredSubtypes;
import dev.tenon.endpoints.internal.json.DefaultValueInstantiator;
import dev.tenon.endpoints.internal.json.JacksonHandlers;
import dev.tenon.endpoints.internal.json.ServerPathSerializer;
import dev.tenon.endpoints.internal.schema.ScalarShape.Form;
import dev.tenon.endpoints.internal.schema.Shape.Subject;
import java.lang.reflect.AnnotatedType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsonFormatVisitors.JsonArrayFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonBooleanFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitable;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonIntegerFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonMapFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonNumberFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonStringFormatVisitor;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.bean.BeanAsArraySerializer;
import tools.jackson.databind.ser.bean.UnrolledBeanAsArraySerializer;
import tools.jackson.databind.ser.impl.UnknownSerializer;
import tools.jackson.databind.ser.jackson.RawSerializer;
import tools.jackson.databind.ser.std.StdScalarSerializer;

/** Asks Jackson's writers what they write. */
public final class OutputShapeFactory {
  private record Key(JavaType type, List<String> names, Shape.@Nullable Tag tag) {}

  private final JsonMapper mapper;
  private final SerializationContext context;
  private final UnionShapeFactory variants;
  private final Map<Key, ObjectShape> beans = new HashMap<>();
  private final Set<JavaType> openContainers = new HashSet<>();

  /** The shapes whose writer is the {@link ServerPathSerializer}. */
  final Set<Shape> serverPaths = new HashSet<>();

  OutputShapeFactory(JsonMapper mapper) {
    this.mapper = mapper;
    context = mapper._serializationContext();
    variants = new UnionShapeFactory(context, Direction.OUTPUT);
  }

  /** The shape at one place; {@code given} is the writer that the place has chosen, if any. */
  Shape of(
      JavaType type,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      @Nullable ValueSerializer<Object> given) {
    if (type.isReferenceType() && (given == null || JacksonHandlers.isStandard(given))) {
      Object own =
          property == null
              ? null
              : context
                  .getAnnotationIntrospector()
                  .findContentSerializer(context.getConfig(), property.getMember());
      return of(
          type.getReferencedType(),
          JavaProperty.elementType(annotated),
          property,
          own == null
              ? null
              : context.serializerInstance(property == null ? null : property.getMember(), own));
    }
    if (ShapeRegistry.isTooDeep(type)) {
      return ScalarShape.anything(type, Direction.OUTPUT);
    }
    try {
      ValueSerializer<Object> writer =
          given != null ? given : context.findPrimaryPropertySerializer(type, property);
      TypeSerializer tags = type.isContainerType() ? null : typeIdWriter(type, property);
      if (tags == null
          && !(type.getRawClass().isSealed()
              && JacksonHandlers.isBean(JacksonHandlers.unwrap(writer)))) {
        return concreteShape(type, annotated, property, writer, null);
      }
      return variants.of(
          type,
          property,
          tags == null
              ? new UnionShapeFactory.TypeIdFormat(null, null, null, null)
              : new UnionShapeFactory.TypeIdFormat(
                  tags.getTypeInclusion(), tags.getPropertyName(), tags.getTypeIdResolver(), null),
          (subtype, tag) ->
              concreteShape(
                  subtype,
                  null,
                  property,
                  context.findPrimaryPropertySerializer(subtype, property),
                  tag));
    } catch (DatabindException unwritable) {
      // Only a value of this very type fails, and a subclass may do better.
      return ScalarShape.anything(type, Direction.OUTPUT);
    }
  }

  public @Nullable TypeSerializer typeIdWriter(JavaType type, @Nullable BeanProperty property) {
    return property == null
        ? context.findTypeSerializer(type)
        : context.findPropertyTypeSerializer(type, property.getMember());
  }

  boolean isServerPath(JavaType type) {
    return serverPaths.contains(of(type, null, null, null));
  }

  /** Returns the form of a value that has no parts, which is the same for reading. */
  Form scalarForm(JavaType type, @Nullable BeanProperty property) {
    ValueSerializer<Object> writer = context.findPrimaryPropertySerializer(type, property);
    JsonType reported = new FormatVisitor(writer, type).jsonType;
    JsonType jsonType = reported == JsonType.OBJECT ? JsonType.ANY : reported;
    return JacksonHandlers.isBean(JacksonHandlers.unwrap(writer))
        ? Form.of(jsonType)
        : ScalarShapeFactory.formOf(
            type.getRawClass(), jsonType, writer, formatOf(type, property), mapper);
  }

  private JsonFormat.Value formatOf(JavaType type, @Nullable BeanProperty property) {
    return property == null
        ? context.getDefaultPropertyFormat(type.getRawClass())
        : property.findPropertyFormat(context.getConfig(), type.getRawClass());
  }

  private Shape concreteShape(
      JavaType type,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      ValueSerializer<Object> writer,
      Shape.@Nullable Tag tag) {
    FormatVisitor report = new FormatVisitor(writer, type);
    Subject subject = new Subject(type, Direction.OUTPUT, tag, null);
    if (writer instanceof ServerPathSerializer) {
      Shape path = new ScalarShape(subject, JsonType.STRING);
      serverPaths.add(path);
      return path;
    }
    if (report.bean != null) {
      if (DeclaredSubtypes.isOpen(report.bean, !report.properties.isEmpty())) {
        return new ScalarShape(subject, JsonType.ANY);
      }
      Shape object = objectShape(report.bean, report.properties, tag);
      return writer.usesObjectId() ? UnionShape.objectOrId(object) : object;
    }
    boolean isContainer = report.jsonType == JsonType.ARRAY || report.jsonType == JsonType.OBJECT;
    if (!isContainer || type.hasRawClass(byte[].class) || type.hasRawClass(char[].class)) {
      return new ScalarShape(
          subject,
          ScalarShapeFactory.formOf(
              type.getRawClass(), report.jsonType, writer, formatOf(type, property), mapper));
    }
    if (Boolean.TRUE.equals(
        formatOf(type, property)
            .getFeature(JsonFormat.Feature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED))) {
      return new ScalarShape(subject, JsonType.ANY);
    }
    JavaType content = report.content != null ? report.content : type.getContentType();
    if (content == null || !openContainers.add(type)) {
      return ContainerShape.ofAnything(subject, report.jsonType);
    }
    try {
      AnnotatedType inner = JavaProperty.elementType(annotated);
      return new ContainerShape(
          subject,
          report.jsonType,
          of(content, inner, property, report.contentWriter),
          JavaProperty.allowsNull(content, inner));
    } finally {
      openContainers.remove(type);
    }
  }

  private Shape objectShape(JavaType type, List<BeanProperty> properties, Shape.@Nullable Tag tag) {
    Key key = new Key(type, properties.stream().map(BeanProperty::getName).toList(), tag);
    ObjectShape shape = beans.get(key);
    if (shape == null) {
      shape = new ObjectShape(new Subject(type, Direction.OUTPUT, tag, null), null);
      beans.put(key, shape);
      // A container is only in a circle of its own if no named shape lies between.
      Set<JavaType> outer = Set.copyOf(openContainers);
      openContainers.clear();
      shape.setProperties(
          properties.stream().map(property -> property(type.getRawClass(), property)).toList());
      openContainers.addAll(outer);
    }
    return shape;
  }

  private Shape.Property property(Class<?> holder, BeanProperty property) {
    boolean unwrapped = !property.getMember().getDeclaringClass().isAssignableFrom(holder);
    JavaProperty java =
        JavaProperty.of(
            unwrapped ? property.getMember().getDeclaringClass() : holder,
            property.getMember(),
            property.getName());
    JavaType type = property.getType();
    ValueSerializer<Object> given = null;
    if (property instanceof BeanPropertyWriter writer) {
      given = writer.getSerializer();
      type = writer.getSerializationType() != null ? writer.getSerializationType() : type;
    }
    boolean certain = (java.component() || property.isRequired()) && !java.allowsNull(type);
    boolean required =
        certain
            && !type.isReferenceType()
            && !mayBeLeftOut(holder, property)
            && !(unwrapped && mayLackUnwrapped(holder));
    boolean nullable =
        !type.isPrimitive()
            && !certain
            && (!type.hasRawClass(Omittable.class) || java.allowsNull(type));
    return new Shape.Property(
        property.getName(),
        List.of(),
        of(type, java.type(), property, given),
        required,
        nullable,
        DefaultValueInstantiator.json(property),
        java,
        null,
        /* unwrapped= */ false);
  }

  private boolean mayBeLeftOut(Class<?> holder, BeanProperty property) {
    JsonInclude ofClass = property.getContextAnnotation(JsonInclude.class);
    JsonInclude.Include rule =
        (ofClass != null && property.getAnnotation(JsonInclude.class) == null
            ? ofClass.value()
            : property.findPropertyInclusion(context.getConfig(), holder).getValueInclusion());
    // Whoever asks for nulls to be left out expects some.
    return rule == JsonInclude.Include.NON_DEFAULT
        || rule == JsonInclude.Include.CUSTOM
        || (rule != JsonInclude.Include.ALWAYS
            && rule != JsonInclude.Include.USE_DEFAULTS
            && !property.getType().isPrimitive())
        || property.getContextAnnotation(JsonFilter.class) != null;
  }

  private boolean mayLackUnwrapped(Class<?> holder) {
    return !holder.isRecord()
        || Arrays.stream(holder.getDeclaredFields())
            .filter(field -> field.isAnnotationPresent(JsonUnwrapped.class))
            .anyMatch(
                field ->
                    JavaProperty.allowsNull(
                            mapper.constructType(field.getGenericType()), field.getAnnotatedType())
                        || mayLackUnwrapped(field.getType()));
  }

  /** What one writer says of itself, as far as that can be believed. */
  private final class FormatVisitor extends JsonFormatVisitorWrapper.Base {
    JsonType jsonType = JsonType.ANY;
    @Nullable JavaType bean;
    @Nullable JavaType content;
    @Nullable ValueSerializer<Object> contentWriter;
    final List<BeanProperty> properties = new ArrayList<>();

    FormatVisitor(ValueSerializer<?> writer, JavaType type) {
      super(context);
      ValueSerializer<?> bare = JacksonHandlers.unwrap(writer);
      if (bare instanceof BeanAsArraySerializer || bare instanceof UnrolledBeanAsArraySerializer) {
        jsonType = JsonType.ARRAY;
      } else if (bare instanceof UnknownSerializer) {
        bean = type;
      } else if (!(bare instanceof RawSerializer) && describesItself(bare)) {
        writer.acceptJsonFormatVisitor(this, type);
      }
    }

    // The base class of scalar writers says "string", whatever a subclass writes.
    private static boolean describesItself(ValueSerializer<?> writer) {
      return JacksonHandlers.isStandard(writer)
          || Arrays.stream(writer.getClass().getMethods())
              .noneMatch(
                  method ->
                      method.getName().equals("acceptJsonFormatVisitor")
                          && method.getDeclaringClass() == StdScalarSerializer.class);
    }

    @Override
    public JsonObjectFormatVisitor expectObjectFormat(JavaType type) {
      jsonType = JsonType.OBJECT;
      bean = type;
      return new JsonObjectFormatVisitor.Base(context) {
        @Override
        public void property(BeanProperty property) {
          optionalProperty(property);
        }

        @Override
        public void optionalProperty(BeanProperty property) {
          if (property.getMember() != null && property.getMember().getMember() != null) {
            properties.add(property);
          }
        }
      };
    }

    @Override
    public JsonArrayFormatVisitor expectArrayFormat(JavaType type) {
      jsonType = JsonType.ARRAY;
      return new JsonArrayFormatVisitor.Base(context) {
        @Override
        public void itemsFormat(JsonFormatVisitable writer, JavaType item) {
          holds(writer, item);
        }
      };
    }

    @Override
    public JsonMapFormatVisitor expectMapFormat(JavaType type) {
      jsonType = JsonType.OBJECT;
      return new JsonMapFormatVisitor.Base(context) {
        @Override
        public void valueFormat(JsonFormatVisitable writer, JavaType value) {
          holds(writer, value);
        }
      };
    }

    @SuppressWarnings("unchecked") // It writes values of that type.
    private void holds(JsonFormatVisitable writer, JavaType type) {
      content = type;
      contentWriter =
          writer instanceof ValueSerializer<?> known ? (ValueSerializer<Object>) known : null;
    }

    @Override
    public @Nullable JsonStringFormatVisitor expectStringFormat(JavaType type) {
      jsonType = JsonType.STRING;
      return null;
    }

    @Override
    public @Nullable JsonIntegerFormatVisitor expectIntegerFormat(JavaType type) {
      jsonType = JsonType.INTEGER;
      return null;
    }

    @Override
    public @Nullable JsonNumberFormatVisitor expectNumberFormat(JavaType type) {
      jsonType = JsonType.NUMBER;
      return null;
    }

    @Override
    public @Nullable JsonBooleanFormatVisitor expectBooleanFormat(JavaType type) {
      jsonType = JsonType.BOOLEAN;
      return null;
    }
  }
}
