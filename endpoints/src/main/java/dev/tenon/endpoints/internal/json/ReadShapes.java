package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import dev.tenon.endpoints.Omittable;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.AbstractDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanAsArrayBuilderDeserializer;
import tools.jackson.databind.deser.bean.BeanAsArrayDeserializer;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.std.ContainerDeserializerBase;
import tools.jackson.databind.deser.std.StdConvertingDeserializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedWithParams;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.TypeIdResolver;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.jsontype.impl.AsDeductionTypeDeserializer;
import tools.jackson.databind.type.TypeFactory;
import tools.jackson.databind.util.ClassUtil;
import tools.jackson.databind.util.NameTransformer;

/** Asks Jackson's readers what they read. */
final class ReadShapes {
  private record Key(JavaType type, List<String> names, Shape.@Nullable Tag tag) {}

  private final JsonMapper mapper;
  private final DeserializationContext context;
  private final WrittenShapes written;
  private final Variants variants;
  private final Map<Key, Shape> beans = new HashMap<>();
  private final Set<JavaType> unnamed = new HashSet<>();

  ReadShapes(JsonMapper mapper, WrittenShapes written) {
    this.mapper = mapper;
    this.written = written;
    context = mapper._deserializationContext();
    variants = new Variants(context, true);
  }

  /** The shape at one place; {@code given} is the reader that the place has chosen, if any. */
  Shape of(
      JavaType type,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      @Nullable ValueDeserializer<?> given) {
    if (Shapes.isTooDeep(type)) {
      return new Shape(type, true);
    }
    ValueDeserializer<?> reader =
        given != null ? given : context.findContextualValueDeserializer(type, property);
    if (type.isReferenceType() && Shapes.isStandard(reader)) {
      return of(
          type.getReferencedType(),
          Members.inside(annotated),
          property,
          (ValueDeserializer<?>) type.getReferencedType().getValueHandler());
    }
    TypeDeserializer tags =
        type.isContainerType()
            ? null
            : property == null
                ? context.findTypeDeserializer(type)
                : context.findPropertyTypeDeserializer(type, property.getMember());
    if (tags == null) {
      return exactly(type, annotated, property, reader, null);
    }
    boolean deduced = tags instanceof AsDeductionTypeDeserializer;
    return variants.of(
        type,
        property,
        new Variants.Marking(
            tags.getTypeInclusion(),
            tags.getPropertyName(),
            deduced ? null : writtenIds(type, property, tags),
            tags.getDefaultImpl()),
        (subtype, tag) ->
            exactly(
                subtype,
                null,
                property,
                context.findContextualValueDeserializer(subtype, property),
                tag));
  }

  // A reader's resolver maps IDs to classes, and may not know the way back.
  private TypeIdResolver writtenIds(
      JavaType type, @Nullable BeanProperty property, TypeDeserializer tags) {
    SerializationContext writing = mapper._serializationContext();
    TypeSerializer writer =
        property == null
            ? writing.findTypeSerializer(type)
            : writing.findPropertyTypeSerializer(type, property.getMember());
    return writer != null ? writer.getTypeIdResolver() : tags.getTypeIdResolver();
  }

  private Shape exactly(
      JavaType type,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      ValueDeserializer<?> reader,
      Shape.@Nullable Tag tag) {
    boolean asArray =
        reader instanceof BeanAsArrayDeserializer
            || reader instanceof BeanAsArrayBuilderDeserializer;
    if (reader instanceof BeanDeserializerBase bean && !asArray && readsProperties(bean)) {
      Shape shape = bean(type, bean, tag);
      return bean.getObjectIdReader(context) != null ? WrittenShapes.orId(shape) : shape;
    }
    Shape shape = new Shape(type, true);
    if (asArray) {
      shape.kind = "array";
    } else if (reader instanceof BeanDeserializerBase bean) {
      shape = created(type, bean.getValueInstantiator());
    } else if (Shapes.isStandard(reader) && !(reader instanceof StdConvertingDeserializer)) {
      if (!type.isContainerType()
          || type.hasRawClass(byte[].class)
          || type.hasRawClass(char[].class)) {
        shape = written.scalar(type, property, true);
      } else {
        shape.kind = type.isMapLikeType() ? "object" : "array";
        addElement(
            shape,
            type.getContentType(),
            Members.inside(annotated),
            property,
            reader instanceof ContainerDeserializerBase<?> container
                ? container.getContentDeserializer()
                : null);
      }
    }
    shape.reader = reader;
    shape.tag = tag;
    return shape;
  }

  private void addElement(
      Shape shape,
      JavaType content,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      @Nullable ValueDeserializer<?> reader) {
    if (!unnamed.add(shape.type)) {
      shape.element = new Shape(TypeFactory.unknownType(), true);
      shape.nullElements = true;
      return;
    }
    try {
      Shape element = of(content, annotated, property, reader);
      shape.element = element;
      // Kotlin's module checks the nulls of Kotlin's types, which no annotation shows.
      shape.nullElements =
          Members.allowsNull(content, annotated)
              || element.type.isJavaLangObject()
              || element.type.isTypeOrSubTypeOf(JsonNode.class)
              || (property != null
                  && Kotlin.wrote(property.getMember().getDeclaringClass())
                  && Kotlin.isUnderstoodBy(mapper));
    } finally {
      unnamed.remove(shape.type);
    }
  }

  private static boolean readsProperties(BeanDeserializerBase bean) {
    ValueInstantiator maker = bean.getValueInstantiator();
    return maker.canCreateFromObjectWith()
        || !(maker.canCreateUsingDelegate()
            || maker.canCreateUsingArrayDelegate()
            || (scalarKind(maker) != null
                && !(maker.canCreateUsingDefault() && bean.properties().hasNext())));
  }

  private static @Nullable String scalarKind(ValueInstantiator maker) {
    return maker.canCreateFromString()
        ? "string"
        : maker.canCreateFromDouble() || maker.canCreateFromBigDecimal()
            ? "number"
            : maker.canCreateFromInt()
                    || maker.canCreateFromLong()
                    || maker.canCreateFromBigInteger()
                ? "integer"
                : maker.canCreateFromBoolean() ? "boolean" : null;
  }

  /** A class that is made from one other value looks like that value. */
  private Shape created(JavaType type, ValueInstantiator maker) {
    Shape shape = new Shape(type, true);
    JavaType source =
        maker.canCreateUsingDelegate()
            ? maker.getDelegateType(context.getConfig())
            : maker.getArrayDelegateType(context.getConfig());
    if (source == null) {
      shape.kind = scalarKind(maker);
    } else if (unnamed.add(type)) {
      try {
        Shape like = of(source, null, null, null);
        shape.kind = like.kind;
        shape.format = like.format;
        shape.choices = like.choices;
        shape.element = like.isBean() ? new Shape(TypeFactory.unknownType(), true) : like.element;
        shape.nullElements = like.isBean() || like.nullElements;
      } finally {
        unnamed.remove(type);
      }
    }
    return shape;
  }

  private Shape bean(JavaType type, BeanDeserializerBase reader, Shape.@Nullable Tag tag) {
    Map<String, SettableBeanProperty> read = new LinkedHashMap<>();
    // First in the order of the declaration, which the reader's own list does not keep.
    if (reader.getValueInstantiator().canCreateFromObjectWith()) {
      for (SettableBeanProperty property :
          reader.getValueInstantiator().getFromObjectArguments(context.getConfig())) {
        read.put(property.getName(), property);
      }
    }
    reader.properties().forEachRemaining(property -> read.put(property.getName(), property));
    read.values()
        .removeIf(
            property ->
                property.getMember() == null
                    || property.isIgnorable()
                    || property.isInjectionOnly()
                    || property.getAnnotation(JsonAnySetter.class) != null
                    || unwrapper(property.getMember()) != null
                    || reader.findProperty(property.getFullName()) == null);
    Key key = new Key(type, List.copyOf(read.keySet()), tag);
    Shape shape = beans.get(key);
    if (shape == null) {
      shape = new Shape(type, true);
      shape.kind = "object";
      shape.tag = tag;
      shape.reader = reader;
      shape.shared = reader.getObjectIdReader(context) != null;
      shape.ignoresCase = reader.isCaseInsensitive();
      AnnotatedWithParams creator = reader.getValueInstantiator().getWithArgsCreator();
      shape.creator = creator == null ? null : (Executable) creator.getAnnotated();
      beans.put(key, shape);
      // A container is only in a circle of its own if no named shape lies between.
      Set<JavaType> outer = Set.copyOf(unnamed);
      unnamed.clear();
      Class<?> owner =
          type.isAbstract() && reader.getClass() == BeanDeserializer.class
              ? reader.handledType()
              : type.getRawClass();
      for (SettableBeanProperty property : read.values()) {
        shape.properties.add(property(owner, property));
      }
      addUnwrapped(shape);
      unnamed.addAll(outer);
    }
    return shape;
  }

  private Shape.Property property(Class<?> owner, SettableBeanProperty property) {
    Members java = Members.of(owner, property.getMember(), property.getName());
    JavaType type = property.getType();
    String fallback = Defaults.json(property);
    boolean marked = java.allowsNull(type);
    boolean required =
        fallback == null
            && (property.isRequired() || (java.component() && !marked && !type.isReferenceType()));
    boolean nullable =
        !type.isPrimitive()
            && (marked || !(required || java.component() || type.hasRawClass(Omittable.class)));
    return new Shape.Property(
        property.getName(),
        property.findAliases(context.getConfig()).stream()
            .map(PropertyName::getSimpleName)
            .toList(),
        of(type, java.type(), property, property.getValueDeserializer()),
        required,
        nullable,
        fallback,
        java,
        property,
        false);
  }

  private @Nullable NameTransformer unwrapper(AnnotatedMember member) {
    return context
        .getAnnotationIntrospector()
        .findUnwrappingNameTransformer(context.getConfig(), member);
  }

  // A reader does not list these among its properties.
  private void addUnwrapped(Shape shape) {
    for (BeanPropertyDefinition definition :
        context.introspectBeanDescription(shape.type).findProperties()) {
      AnnotatedMember member = definition.getMutator();
      NameTransformer names = member == null ? null : unwrapper(member);
      if (member != null && names != null) {
        shape.properties.add(
            new Shape.Property(
                definition.getName(),
                List.of(),
                renamed(of(definition.getPrimaryType(), null, null, null), names),
                false,
                true,
                null,
                Members.of(shape.type.getRawClass(), member, definition.getName()),
                null,
                true));
      }
    }
  }

  private static Shape renamed(Shape shape, NameTransformer names) {
    Shape copy = new Shape(shape.type, true);
    copy.kind = shape.kind;
    copy.creator = shape.creator;
    for (Shape.Property each : shape.properties) {
      copy.properties.add(
          new Shape.Property(
              names.transform(each.name()),
              each.aliases(),
              each.inline() ? renamed(each.shape(), names) : each.shape(),
              each.required(),
              each.nullable(),
              each.fallback(),
              each.java(),
              each.reader(),
              each.inline()));
    }
    return copy;
  }

  /**
   * Refuses a body for which no request could succeed, as it needs a type that cannot be created.
   */
  void checkCreatable(Shape body) {
    Shape needed = body;
    while (needed.element != null) {
      needed = needed.element;
    }
    checkCreatable(needed, new HashSet<>());
  }

  private void checkCreatable(Shape shape, Set<Shape> seen) {
    if (!seen.add(shape)) {
      return;
    }
    if (shape.tag == null
        && context.getConfig().getProblemHandlers() == null
        && cannotCreate(shape.reader)) {
      throw new IllegalArgumentException(
          "Jackson cannot create "
              + shape.type.getRawClass().getSimpleName()
              + ", so no body could be read. "
              + (shape.type.isAbstract()
                  ? "Declare a concrete class, list its subtypes with @JsonTypeInfo, or name one with @JsonDeserialize(as = ...)."
                  : "Make it a record or a static class with a constructor that Jackson can call, or mark one @JsonCreator."));
    }
    shape.properties.stream()
        .filter(Shape.Property::required)
        .forEach(property -> checkCreatable(property.shape(), seen));
  }

  private boolean cannotCreate(@Nullable ValueDeserializer<?> reader) {
    if (reader == null || reader.getObjectIdReader(context) != null) {
      return false;
    }
    if (reader instanceof AbstractDeserializer) {
      // It reads a scalar as the JDK's own type where that fits, as for Comparable.
      return Stream.of(String.class, Boolean.class, Integer.class)
          .noneMatch(reader.handledType()::isAssignableFrom);
    }
    return reader instanceof BeanDeserializerBase bean
        && !bean.getValueInstantiator().canInstantiate()
        && scalarKind(bean.getValueInstantiator()) == null
        && !ClassUtil.isNonStaticInnerClass(bean.handledType());
  }

  /** Refuses a class that Jackson would misread without a word. */
  void check(Shape shape) {
    Class<?> raw = shape.type.getRawClass();
    if (shape.creator != null
        && Kotlin.wrote(raw)
        && Kotlin.hasDefaults(raw)
        && !Kotlin.isUnderstoodBy(mapper)) {
      throw new IllegalArgumentException(
          "The Kotlin class "
              + raw.getSimpleName()
              + " has default values, which Jackson would replace with 0 or null. Add tools.jackson.module:jackson-module-kotlin, and call json { it.addModule(kotlinModule()) } on Endpoints.");
    }
  }
}
