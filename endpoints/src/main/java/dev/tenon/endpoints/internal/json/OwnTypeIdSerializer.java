package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.DelegatingSerializer;
import tools.jackson.databind.util.NameTransformer;

/**
 * Writes a class's type tag where no declared type asks for it. Jackson looks for tags on the
 * declared type alone, so a value inside a {@code List<Object>} or a {@code Map<String, Object>}
 * would lose the one that tells a client what it is.
 */
final class OwnTypeIdSerializer extends DelegatingSerializer {
  private final JavaType type;

  /** Null until it is known to stand in such a place. */
  private final @Nullable TypeSerializer tags;

  private OwnTypeIdSerializer(
      ValueSerializer<?> standard, JavaType type, @Nullable TypeSerializer tags) {
    super(standard);
    this.type = type;
    this.tags = tags;
  }

  static SimpleModule module() {
    return new SimpleModule("OwnTypeIds")
        .setSerializerModifier(
            new ValueSerializerModifier() {
              private static final long serialVersionUID = 1L;

              @Override
              public ValueSerializer<?> modifySerializer(
                  SerializationConfig config,
                  BeanDescription.Supplier description,
                  ValueSerializer<?> writer) {
                return JacksonHandlers.isBean(JacksonHandlers.unwrap(writer))
                        && config
                                .getAnnotationIntrospector()
                                .findPolymorphicTypeInfo(config, description.getClassInfo())
                            != null
                    ? new OwnTypeIdSerializer(writer, description.getType(), null)
                    : writer;
              }
            });
  }

  @Override
  protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> standard) {
    return new OwnTypeIdSerializer(standard, type, tags);
  }

  @Override
  public ValueSerializer<?> createContextual(
      SerializationContext context, @Nullable BeanProperty property) {
    return tagged(
        context.handleSecondaryContextualization(_delegatee, property), type, property, context);
  }

  /** Returns a writer of the type that adds its tag, if the property's own type asks for none. */
  static ValueSerializer<?> tagged(
      ValueSerializer<?> standard,
      JavaType type,
      @Nullable BeanProperty property,
      SerializationContext context) {
    TypeSerializer own =
        property == null
                || (isUntyped(property.getType())
                    && property.getAnnotation(JsonTypeInfo.class) == null)
            ? context.findTypeSerializer(type)
            : null;
    return own == null || own.getTypeInclusion() == JsonTypeInfo.As.EXTERNAL_PROPERTY
        ? standard
        : new OwnTypeIdSerializer(standard, type, own);
  }

  private static boolean isUntyped(JavaType declared) {
    return declared.isJavaLangObject()
        || (declared.isArrayType() && isUntyped(declared.getContentType()))
        || (declared.getContentType() != null && declared.getContentType().isJavaLangObject())
        || declared.getBindings().getTypeParameters().stream()
            .anyMatch(OwnTypeIdSerializer::isUntyped);
  }

  /** Members that stand in their parent's place have no tag. */
  @Override
  public ValueSerializer<Object> unwrappingSerializer(NameTransformer names) {
    return _delegatee.unwrappingSerializer(names);
  }

  @Override
  public void serialize(Object value, JsonGenerator out, SerializationContext context) {
    if (tags == null) {
      _delegatee.serialize(value, out, context);
    } else {
      _delegatee.serializeWithType(value, out, context, tags);
    }
  }
}
