package dev.tenon.endpoints.internal.schema;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import dev.tenon.endpoints.Omittable;
import dev.tenon.endpoints.internal.json.DefaultValueInstantiator;
import dev.tenon.endpoints.internal.json.JacksonHandlers;
import dev.tenon.endpoints.internal.schema.Shape.Subject;
import dev.tenon.internal.support.KotlinClasses;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanAsArrayBuilderDeserializer;
import tools.jackson.databind.deser.bean.BeanAsArrayDeserializer;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.jdk.MapEntryDeserializer;
import tools.jackson.databind.deser.std.ContainerDeserializerBase;
import tools.jackson.databind.deser.std.StdConvertingDeserializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedWithParams;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.TypeIdResolver;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.jsontype.impl.AsDeductionTypeDeserializer;
import tools.jackson.databind.util.NameTransformer;

/** Asks Jackson's readers what they read. */
final class InputShapeFactory {
  private record Key(JavaType type, List<String> names, Shape.@Nullable Tag tag) {}

  private final JsonMapper mapper;
  private final DeserializationContext context;
  private final OutputShapeFactory written;
  private final UnionShapeFactory variants;
  private final Map<Key, ObjectShape> beans = new HashMap<>();
  private final Set<JavaType> openContainers = new HashSet<>();

  InputShapeFactory(JsonMapper mapper, OutputShapeFactory written) {
    this.mapper = mapper;
    this.written = written;
    context = mapper._deserializationContext();
    variants = new UnionShapeFactory(context, Direction.INPUT);
  }

  /** The shape at one place; {@code given} is the reader that the place has chosen, if any. */
  Shape of(
      JavaType type,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      @Nullable ValueDeserializer<?> given) {
    if (ShapeRegistry.isTooDeep(type)) {
      return ScalarShape.anything(type, Direction.INPUT);
    }
    if (type.hasRawClass(Iterable.class) && (given == null || JacksonHandlers.isStandard(given))) {
      // Jackson reads it as a collection, yet its type is no container.
      JavaType list =
          context
              .getTypeFactory()
              .constructCollectionType(List.class, type.containedTypeOrUnknown(0));
      return of(list, annotated, property, given);
    }
    ValueDeserializer<?> reader =
        given != null ? given : context.findContextualValueDeserializer(type, property);
    if (reader instanceof MapEntryDeserializer && type.hasRawClass(Map.Entry.class)) {
      // It looks like a map of one entry.
      return of(
          mapOf(type.containedTypeOrUnknown(0), type.containedTypeOrUnknown(1)),
          annotated,
          property,
          reader);
    }
    if (type.isReferenceType() && JacksonHandlers.isStandard(reader)) {
      return of(
          type.getReferencedType(),
          JavaProperty.elementType(annotated),
          property,
          (ValueDeserializer<?>) type.getReferencedType().getValueHandler());
    }
    TypeDeserializer tags = type.isContainerType() ? null : typeIdReader(type, property);
    if (tags == null) {
      return concreteShape(type, annotated, property, reader, null);
    }
    boolean deduced = tags instanceof AsDeductionTypeDeserializer;
    return variants.of(
        type,
        property,
        new UnionShapeFactory.TypeIdFormat(
            tags.getTypeInclusion(),
            tags.getPropertyName(),
            deduced ? null : writtenIds(type, property, tags),
            tags.getDefaultImpl()),
        (subtype, tag) ->
            concreteShape(
                subtype,
                null,
                property,
                context.findContextualValueDeserializer(subtype, property),
                tag));
  }

  private JavaType mapOf(JavaType key, JavaType value) {
    return context.getTypeFactory().constructMapType(Map.class, key, value);
  }

  private @Nullable TypeDeserializer typeIdReader(JavaType type, @Nullable BeanProperty property) {
    return property == null
        ? context.findTypeDeserializer(type)
        : context.findPropertyTypeDeserializer(type, property.getMember());
  }

  // A reader's resolver maps IDs to classes, and may not know the way back.
  private TypeIdResolver writtenIds(
      JavaType type, @Nullable BeanProperty property, TypeDeserializer tags) {
    TypeSerializer writer = written.typeIdWriter(type, property);
    return writer != null ? writer.getTypeIdResolver() : tags.getTypeIdResolver();
  }

  private Shape concreteShape(
      JavaType type,
      @Nullable AnnotatedType annotated,
      @Nullable BeanProperty property,
      ValueDeserializer<?> reader,
      Shape.@Nullable Tag tag) {
    boolean asArray =
        reader instanceof BeanAsArrayDeserializer
            || reader instanceof BeanAsArrayBuilderDeserializer;
    Subject subject = new Subject(type, Direction.INPUT, tag, reader);
    if (asArray) {
      return new ScalarShape(subject, JsonType.ARRAY);
    }
    if (reader instanceof BeanDeserializerBase bean) {
      if (!readsProperties(bean)) {
        return delegatingShape(subject, bean.getValueInstantiator());
      }
      Shape shape = objectShape(subject, bean);
      return shape.hasIdentity() ? UnionShape.objectOrId(shape) : shape;
    }
    if (!JacksonHandlers.isStandard(reader) || reader instanceof StdConvertingDeserializer) {
      return new ScalarShape(subject, JsonType.ANY);
    }
    if (!type.isContainerType()
        || type.hasRawClass(byte[].class)
        || type.hasRawClass(char[].class)) {
      return new ScalarShape(subject, written.scalarForm(type, property));
    }
    return containerShape(subject, JavaProperty.elementType(annotated), property);
  }

  private Shape containerShape(
      Subject subject, @Nullable AnnotatedType annotatedElement, @Nullable BeanProperty property) {
    JavaType type = subject.type();
    JsonType jsonType = type.isMapLikeType() ? JsonType.OBJECT : JsonType.ARRAY;
    if (!openContainers.add(type)) {
      return ContainerShape.ofAnything(subject, jsonType);
    }
    try {
      Shape element =
          of(
              type.getContentType(),
              annotatedElement,
              property,
              subject.reader() instanceof ContainerDeserializerBase<?> container
                  ? container.getContentDeserializer()
                  : null);
      // Kotlin's module checks the nulls of Kotlin's types, which no annotation shows.
      boolean checkedByKotlin =
          property != null
              && KotlinClasses.isKotlin(property.getMember().getDeclaringClass())
              && JacksonHandlers.hasKotlinModule(mapper);
      boolean allowsNull =
          JavaProperty.allowsNull(type.getContentType(), annotatedElement)
              || element.type().isJavaLangObject()
              || element.type().isTypeOrSubTypeOf(JsonNode.class)
              || checkedByKotlin;
      return new ContainerShape(subject, jsonType, element, allowsNull);
    } finally {
      openContainers.remove(type);
    }
  }

  private static boolean readsProperties(BeanDeserializerBase bean) {
    ValueInstantiator maker = bean.getValueInstantiator();
    return maker.canCreateFromObjectWith()
        || !(maker.canCreateUsingDelegate()
            || maker.canCreateUsingArrayDelegate()
            || (scalarSource(maker) != JsonType.ANY
                && !(maker.canCreateUsingDefault() && bean.properties().hasNext())));
  }

  /** Returns the type of scalar that a class is created from, or {@code ANY} if there is none. */
  static JsonType scalarSource(ValueInstantiator maker) {
    if (maker.canCreateFromString()) {
      return JsonType.STRING;
    }
    if (maker.canCreateFromDouble() || maker.canCreateFromBigDecimal()) {
      return JsonType.NUMBER;
    }
    if (maker.canCreateFromInt() || maker.canCreateFromLong() || maker.canCreateFromBigInteger()) {
      return JsonType.INTEGER;
    }
    return maker.canCreateFromBoolean() ? JsonType.BOOLEAN : JsonType.ANY;
  }

  /** A class that is created from one other value looks like that value. */
  private Shape delegatingShape(Subject subject, ValueInstantiator maker) {
    JavaType source =
        maker.canCreateUsingDelegate()
            ? maker.getDelegateType(context.getConfig())
            : maker.getArrayDelegateType(context.getConfig());
    if (source == null) {
      return new ScalarShape(subject, scalarSource(maker));
    }
    if (!openContainers.add(subject.type())) {
      return new ScalarShape(subject, JsonType.ANY);
    }
    try {
      Shape like = of(source, null, null, null);
      if (like instanceof ContainerShape container) {
        return new ContainerShape(
            subject, container.jsonType(), container.element(), container.allowsNullElements());
      }
      if (like instanceof ScalarShape scalar) {
        return new ScalarShape(subject, scalar.form());
      }
      return like.isBean()
          ? ContainerShape.ofAnything(subject, JsonType.OBJECT)
          : new ScalarShape(subject, JsonType.ANY);
    } finally {
      openContainers.remove(subject.type());
    }
  }

  private Shape objectShape(Subject subject, BeanDeserializerBase reader) {
    JavaType type = subject.type();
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
    Key key = new Key(type, List.copyOf(read.keySet()), subject.tag());
    ObjectShape shape = beans.get(key);
    if (shape == null) {
      AnnotatedWithParams creator = reader.getValueInstantiator().getWithArgsCreator();
      shape =
          new ObjectShape(
              subject,
              creator == null ? null : (Executable) creator.getAnnotated(),
              reader.getObjectIdReader(context) != null);
      beans.put(key, shape);
      // A container is only in a circle of its own if no named shape lies between.
      Set<JavaType> outer = Set.copyOf(openContainers);
      openContainers.clear();
      Class<?> owner =
          type.isAbstract() && reader.getClass() == BeanDeserializer.class
              ? reader.handledType()
              : type.getRawClass();
      List<Shape.Property> properties = new ArrayList<>();
      for (SettableBeanProperty property : read.values()) {
        properties.add(property(owner, property));
      }
      addUnwrapped(type, properties);
      addAnySetter(type, reader, properties);
      shape.setProperties(properties);
      openContainers.addAll(outer);
    }
    return shape;
  }

  private Shape.Property property(Class<?> owner, SettableBeanProperty property) {
    JavaProperty java = JavaProperty.of(owner, property.getMember(), property.getName());
    JavaType type = property.getType();
    String fallback = DefaultValueInstantiator.json(property);
    boolean marked = java.allowsNull(type);
    boolean required =
        fallback == null
            && ((property.isRequired() && !DefaultValueInstantiator.isKotlinOmittable(property))
                || (java.component() && !marked && !type.isReferenceType()));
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
        /* unwrapped= */ false);
  }

  private @Nullable NameTransformer unwrapper(AnnotatedMember member) {
    return context
        .getAnnotationIntrospector()
        .findUnwrappingNameTransformer(context.getConfig(), member);
  }

  // A reader does not list these among its properties.
  private void addUnwrapped(JavaType type, List<Shape.Property> properties) {
    for (BeanPropertyDefinition definition :
        context.introspectBeanDescription(type).findProperties()) {
      AnnotatedMember member = definition.getMutator();
      NameTransformer names = member == null ? null : unwrapper(member);
      if (member != null && names != null) {
        properties.add(
            Shape.Property.unwrapping(
                definition.getName(),
                renamed(of(definition.getPrimaryType(), null, null, null), names),
                JavaProperty.of(type.getRawClass(), member, definition.getName())));
      }
    }
  }

  /** What a {@code @JsonAnySetter} takes is a map whose entries stand in its place. */
  private void addAnySetter(
      JavaType type, BeanDeserializerBase reader, List<Shape.Property> properties) {
    AnnotatedMember member = context.introspectBeanDescription(type).findAnySetterAccessor();
    if (reader.getValueInstantiator().canCreateFromObjectWith()) {
      for (SettableBeanProperty parameter :
          reader.getValueInstantiator().getFromObjectArguments(context.getConfig())) {
        member =
            parameter.getAnnotation(JsonAnySetter.class) != null ? parameter.getMember() : member;
      }
    }
    if (member == null) {
      return;
    }
    JavaType value =
        member instanceof AnnotatedMethod setter
            ? setter.getParameterType(1)
            : member.getType().getContentType();
    // A deserializer that the member names is not the type's own.
    if (value != null
        && !value.isJavaLangObject()
        && !member.hasAnnotation(JsonDeserialize.class)) {
      Subject map = new Subject(mapOf(context.constructType(String.class), value), Direction.INPUT);
      properties.add(
          Shape.Property.unwrapping(
              member.getName(),
              new ContainerShape(
                  map,
                  JsonType.OBJECT,
                  of(value, null, null, null),
                  /* allowsNullElements= */ true),
              JavaProperty.of(type.getRawClass(), member, "other")));
    }
  }

  private static Shape renamed(Shape shape, NameTransformer names) {
    if (shape instanceof ContainerShape) {
      return shape;
    }
    ObjectShape copy = new ObjectShape(new Subject(shape.type(), Direction.INPUT), shape.creator());
    copy.setProperties(
        shape.properties().stream()
            .map(
                each ->
                    new Shape.Property(
                        names.transform(each.name()),
                        each.aliases(),
                        each.unwrapped() ? renamed(each.shape(), names) : each.shape(),
                        each.required(),
                        each.nullable(),
                        each.defaultJson(),
                        each.java(),
                        each.reader(),
                        each.unwrapped()))
            .toList());
    return copy;
  }
}
