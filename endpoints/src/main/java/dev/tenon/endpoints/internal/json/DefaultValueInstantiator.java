package dev.tenon.endpoints.internal.json;

import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Omittable;
import dev.tenon.internal.support.KotlinClasses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * Gives the properties that a body leaves out their {@link Default}, their field's initial value,
 * or an absent value.
 */
public final class DefaultValueInstantiator extends ValueInstantiator.Delegating {
  private static final long serialVersionUID = 1L;

  private record PropertyDefault(SettableBeanProperty property, @Nullable String json) {
    // Read anew for each body, which may change what it is given.
    @Nullable Object value(DeserializationContext context) {
      if (json == null) {
        return Omittable.absent();
      }
      try (JsonParser parser = context.createParser(json)) {
        parser.nextToken();
        ValueDeserializer<Object> reader =
            property.hasValueDeserializer()
                ? contextual(context)
                : context.findContextualValueDeserializer(property.getType(), property);
        return property.hasValueTypeDeserializer()
            ? reader.deserializeWithType(parser, context, property.getValueTypeDeserializer())
            : reader.deserialize(parser, context);
      }
    }

    @SuppressWarnings("unchecked") // It reads this property's type.
    private ValueDeserializer<Object> contextual(DeserializationContext context) {
      return (ValueDeserializer<Object>)
          context.handlePrimaryContextualization(
              property.getValueDeserializer(), property, property.getType());
    }
  }

  private final transient List<PropertyDefault> entries;

  private final transient @Nullable InitialValues initialValues;

  private DefaultValueInstantiator(
      ValueInstantiator standard,
      List<PropertyDefault> entries,
      @Nullable InitialValues initialValues) {
    super(standard);
    this.initialValues = initialValues;
    this.entries = entries;
  }

  static SimpleModule module() {
    return new SimpleModule("Defaults")
        .setDeserializerModifier(
            new ValueDeserializerModifier() {
              private static final long serialVersionUID = 1L;

              @Override
              public BeanDeserializerBuilder updateBuilder(
                  DeserializationConfig config,
                  BeanDescription.Supplier description,
                  BeanDeserializerBuilder builder) {
                List<PropertyDefault> entries = new ArrayList<>();
                builder
                    .getProperties()
                    .forEachRemaining(
                        property -> {
                          String json = json(property);
                          // Jackson supplies an absent value only to a constructor.
                          if (json != null
                              || isKotlinOmittable(property)
                              || (property.getType().hasRawClass(Omittable.class)
                                  && !property.isCreatorProperty())) {
                            property.fixAccess(config);
                            entries.add(new PropertyDefault(property, json));
                          }
                        });
                ValueInstantiator standard = builder.getValueInstantiator();
                InitialValues initialValues = InitialValues.of(standard, config);
                if (!entries.isEmpty() || initialValues != null) {
                  builder.setValueInstantiator(
                      new DefaultValueInstantiator(standard, entries, initialValues));
                }
                return builder;
              }
            });
  }

  /** Jackson's Kotlin module would require it, as it does each parameter that cannot be null. */
  public static boolean isKotlinOmittable(BeanProperty property) {
    return property.getType().hasRawClass(Omittable.class)
        && property.getMember() != null
        && KotlinClasses.isKotlin(property.getMember().getDeclaringClass());
  }

  /** The JSON that a property's default stands for, or null if it has none. */
  public static @Nullable String json(BeanProperty property) {
    Default given = property.getAnnotation(Default.class);
    if (given == null) {
      return null;
    }
    JavaType type = property.getType();
    while (type.isReferenceType()) {
      type = type.getReferencedType();
    }
    boolean isList =
        type.isCollectionLikeType() || (type.isArrayType() && !type.hasRawClass(byte[].class));
    JavaType element = isList ? type.getContentType() : type;
    String values =
        Arrays.stream(given.value())
            .map(each -> json(each, element))
            .collect(Collectors.joining(","));
    return isList ? "[" + values + "]" : values;
  }

  private static String json(String text, JavaType type) {
    boolean bare =
        (type.isPrimitive() && !type.hasRawClass(char.class))
            || type.isTypeOrSubTypeOf(Number.class)
            || type.hasRawClass(Boolean.class)
            || (text.startsWith("{") && !type.isTypeOrSubTypeOf(CharSequence.class));
    return bare ? text : JsonNodeFactory.instance.stringNode(text).toString();
  }

  @Override
  public ValueInstantiator createContextual(
      DeserializationContext context, BeanDescription.Supplier description) {
    return new DefaultValueInstantiator(
        delegate().createContextual(context, description), entries, initialValues);
  }

  @Override
  public Object createUsingDefault(DeserializationContext context) {
    return setFields(delegate().createUsingDefault(context), context);
  }

  @Override
  public Object createFromObjectWith(
      DeserializationContext context, SettableBeanProperty[] parameters, PropertyValueBuffer sent) {
    for (PropertyDefault entry : entries) {
      if (entry.property.isCreatorProperty() && !sent.hasParameter(entry.property)) {
        sent.assignParameter(entry.property, entry.value(context));
      }
    }
    if (initialValues != null) {
      initialValues.fill(sent, parameters);
    }
    return setFields(delegate().createFromObjectWith(context, parameters, sent), context);
  }

  // What the body holds is set afterwards, and so wins.
  private Object setFields(Object bean, DeserializationContext context) {
    for (PropertyDefault entry : entries) {
      if (!entry.property.isCreatorProperty()) {
        entry.property.set(context, bean, entry.value(context));
      }
    }
    return bean;
  }
}
