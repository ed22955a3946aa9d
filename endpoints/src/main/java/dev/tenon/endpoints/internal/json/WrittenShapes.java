package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.tenon.endpoints.Omittable;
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
import tools.jackson.databind.type.TypeFactory;

/** Asks Jackson's writers what they write. */
final class WrittenShapes {
  private record Key(JavaType type, List<String> names, Shape.@Nullable Tag tag) {}

  private final JsonMapper mapper;
  private final SerializationContext context;
  private final Variants variants;
  private final Map<Key, Shape> beans = new HashMap<>();
  private final Set<JavaType> openContainers = new HashSet<>();

  WrittenShapes(JsonMapper mapper) {
    this.mapper = mapper;
    context = mapper._serializationContext();
    variants = new Variants(context, false);
  }

  /** The shape at one place; {@code given} is the writer that the place has chosen, if any. */
  Shape of(
      JavaType type,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      @Nullable ValueSerializer<Object> given) {
    if (type.isReferenceType() && (given == null || Shapes.isStandard(given))) {
      Object own =
          property == null
              ? null
              : context
                  .getAnnotationIntrospector()
                  .findContentSerializer(context.getConfig(), property.getMember());
      return of(
          type.getReferencedType(),
          Members.inside(annotated),
          property,
          own == null
              ? null
              : context.serializerInstance(property == null ? null : property.getMember(), own));
    }
    if (Shapes.isTooDeep(type)) {
      return new Shape(type, false);
    }
    try {
      ValueSerializer<Object> writer =
          given != null ? given : context.findPrimaryPropertySerializer(type, property);
      TypeSerializer tags =
          type.isContainerType()
              ? null
              : property == null
                  ? context.findTypeSerializer(type)
                  : context.findPropertyTypeSerializer(type, property.getMember());
      if (tags == null && !(type.getRawClass().isSealed() && Shapes.isBean(bare(writer)))) {
        return exactly(type, annotated, property, writer, null);
      }
      return variants.of(
          type,
          property,
          tags == null
              ? new Variants.Marking(null, null, null, null)
              : new Variants.Marking(
                  tags.getTypeInclusion(), tags.getPropertyName(), tags.getTypeIdResolver(), null),
          (subtype, tag) ->
              exactly(
                  subtype,
                  null,
                  property,
                  context.findPrimaryPropertySerializer(subtype, property),
                  tag));
    } catch (DatabindException unwritable) {
      // Only a value of this very type fails, and a subclass may do better.
      return new Shape(type, false);
    }
  }

  static ValueSerializer<?> bare(ValueSerializer<?> writer) {
    return writer instanceof AsDeclared wrapper ? wrapper.getDelegatee() : writer;
  }

  /** The shape of a value that has no parts. */
  Shape scalar(JavaType type, @Nullable BeanProperty property, boolean input) {
    Shape shape = new Shape(type, input);
    ValueSerializer<Object> writer = context.findPrimaryPropertySerializer(type, property);
    Report report = new Report(writer, type);
    shape.kind = "object".equals(report.kind) ? null : report.kind;
    if (!Shapes.isBean(bare(writer))) {
      Scalars.refine(shape, writer, formatOf(type, property), mapper);
    }
    return shape;
  }

  private JsonFormat.Value formatOf(JavaType type, @Nullable BeanProperty property) {
    return property == null
        ? context.getDefaultPropertyFormat(type.getRawClass())
        : property.findPropertyFormat(context.getConfig(), type.getRawClass());
  }

  private Shape exactly(
      JavaType type,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      ValueSerializer<Object> writer,
      Shape.@Nullable Tag tag) {
    Report report = new Report(writer, type);
    if (report.bean != null && !Subtypes.isOpen(report.bean, !report.properties.isEmpty())) {
      Shape bean = bean(report.bean, report.properties, tag);
      return writer.usesObjectId() ? orId(bean) : bean;
    }
    Shape shape = new Shape(type, false);
    shape.tag = tag;
    shape.kind = report.bean != null ? null : report.kind;
    JavaType content = report.content != null ? report.content : type.getContentType();
    if (type.hasRawClass(byte[].class)
        || type.hasRawClass(char[].class)
        || !("array".equals(shape.kind) || "object".equals(shape.kind))) {
      if (report.bean == null) {
        Scalars.refine(shape, writer, formatOf(type, property), mapper);
      }
    } else if (Boolean.TRUE.equals(
        formatOf(type, property)
            .getFeature(JsonFormat.Feature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED))) {
      shape.kind = null;
    } else if (content != null && openContainers.add(type)) {
      try {
        AnnotatedType inner = Members.inside(annotated);
        shape.element = of(content, inner, property, report.contentWriter);
        shape.nullElements = Members.allowsNull(content, inner);
      } finally {
        openContainers.remove(type);
      }
    } else {
      shape.element = new Shape(TypeFactory.unknownType(), false);
    }
    return shape;
  }

  /** An object with an identity is written in full once, and as its ID after that. */
  static Shape orId(Shape bean) {
    Shape either = new Shape(TypeFactory.unknownType(), bean.input);
    either.variants.add(bean);
    for (String kind : List.of("string", "integer")) {
      Shape id = new Shape(TypeFactory.unknownType(), bean.input);
      id.kind = kind;
      either.variants.add(id);
    }
    return either;
  }

  private Shape bean(JavaType type, List<BeanProperty> properties, Shape.@Nullable Tag tag) {
    Key key = new Key(type, properties.stream().map(BeanProperty::getName).toList(), tag);
    Shape shape = beans.get(key);
    if (shape == null) {
      shape = new Shape(type, false);
      shape.kind = "object";
      shape.tag = tag;
      beans.put(key, shape);
      // A container is only in a circle of its own if no named shape lies between.
      Set<JavaType> outer = Set.copyOf(openContainers);
      openContainers.clear();
      for (BeanProperty property : properties) {
        shape.properties.add(property(type.getRawClass(), property));
      }
      openContainers.addAll(outer);
    }
    return shape;
  }

  private Shape.Property property(Class<?> holder, BeanProperty property) {
    boolean unwrapped = !property.getMember().getDeclaringClass().isAssignableFrom(holder);
    Members java =
        Members.of(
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
        Defaults.json(property),
        java,
        null,
        false);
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
                    Members.allowsNull(
                            mapper.constructType(field.getGenericType()), field.getAnnotatedType())
                        || mayLackUnwrapped(field.getType()));
  }

  /** What one writer says of itself, as far as that can be believed. */
  private final class Report extends JsonFormatVisitorWrapper.Base {
    @Nullable String kind;
    @Nullable JavaType bean;
    @Nullable JavaType content;
    @Nullable ValueSerializer<Object> contentWriter;
    final List<BeanProperty> properties = new ArrayList<>();

    Report(ValueSerializer<?> writer, JavaType type) {
      super(context);
      ValueSerializer<?> bare = bare(writer);
      if (bare instanceof BeanAsArraySerializer || bare instanceof UnrolledBeanAsArraySerializer) {
        kind = "array";
      } else if (bare instanceof UnknownSerializer) {
        bean = type;
      } else if (!(bare instanceof RawSerializer) && describesItself(bare)) {
        writer.acceptJsonFormatVisitor(this, type);
      }
    }

    // The base class of scalar writers says "string", whatever a subclass writes.
    private static boolean describesItself(ValueSerializer<?> writer) {
      return Shapes.isStandard(writer)
          || Arrays.stream(writer.getClass().getMethods())
              .noneMatch(
                  method ->
                      method.getName().equals("acceptJsonFormatVisitor")
                          && method.getDeclaringClass() == StdScalarSerializer.class);
    }

    @Override
    public JsonObjectFormatVisitor expectObjectFormat(JavaType type) {
      kind = "object";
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
      kind = "array";
      return new JsonArrayFormatVisitor.Base(context) {
        @Override
        public void itemsFormat(JsonFormatVisitable writer, JavaType item) {
          holds(writer, item);
        }
      };
    }

    @Override
    public JsonMapFormatVisitor expectMapFormat(JavaType type) {
      kind = "object";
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
      kind = "string";
      return null;
    }

    @Override
    public @Nullable JsonIntegerFormatVisitor expectIntegerFormat(JavaType type) {
      kind = "integer";
      return null;
    }

    @Override
    public @Nullable JsonNumberFormatVisitor expectNumberFormat(JavaType type) {
      kind = "number";
      return null;
    }

    @Override
    public @Nullable JsonBooleanFormatVisitor expectBooleanFormat(JavaType type) {
      kind = "boolean";
      return null;
    }
  }
}
