package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tenon.endpoints.Omittable;
import java.lang.reflect.Type;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.deser.std.ReferenceTypeDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.ser.std.ReferenceTypeSerializer;
import tools.jackson.databind.type.ReferenceType;
import tools.jackson.databind.type.TypeBindings;
import tools.jackson.databind.type.TypeFactory;
import tools.jackson.databind.type.TypeModifier;
import tools.jackson.databind.util.NameTransformer;

/** Teaches Jackson that an {@link Omittable} holds a value, as an {@code Optional} does. */
public final class OmittableModule extends SimpleModule {
  private static final long serialVersionUID = 1L;

  OmittableModule() {
    super("Omittable");
  }

  /** What an {@code Optional} or an {@code Omittable} holds, or null; anything else as it is. */
  @SuppressWarnings({"unchecked", "NullAway"}) // Null stands in for an absent value of any type.
  public static @Nullable Object content(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return content(optional.orElse(null));
    }
    return value instanceof Omittable<?> omittable
        ? content(((Omittable<@Nullable Object>) omittable).orElse(null))
        : value;
  }

  @Override
  public void setupModule(SetupContext context) {
    super.setupModule(context);
    context
        .configOverride(Omittable.class)
        .setIncludeAsProperty(
            JsonInclude.Value.construct(
                JsonInclude.Include.NON_ABSENT, JsonInclude.Include.ALWAYS));
    context.addTypeModifier(
        new TypeModifier() {
          @Override
          public JavaType modifyType(
              JavaType type, Type declared, TypeBindings bindings, TypeFactory factory) {
            return type.hasRawClass(Omittable.class) && !type.isReferenceType()
                ? ReferenceType.upgradeFrom(type, type.containedTypeOrUnknown(0))
                : type;
          }
        });
    context.addDeserializers(
        new Deserializers.Base() {
          @Override
          public @Nullable ValueDeserializer<?> findReferenceDeserializer(
              ReferenceType type,
              DeserializationConfig config,
              BeanDescription.Supplier description,
              TypeDeserializer tags,
              ValueDeserializer<?> content) {
            return type.hasRawClass(Omittable.class)
                ? new OmittableDeserializer(type, tags, content)
                : null;
          }

          @Override
          public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
            return type == Omittable.class;
          }
        });
    context.addSerializers(
        new Serializers.Base() {
          @Override
          public @Nullable ValueSerializer<?> findReferenceSerializer(
              SerializationConfig config,
              ReferenceType type,
              BeanDescription.Supplier description,
              JsonFormat.Value format,
              TypeSerializer tags,
              ValueSerializer<Object> content) {
            return type.hasRawClass(Omittable.class)
                ? new OmittableSerializer(type, tags, content)
                : null;
          }
        });
  }

  private static final class OmittableDeserializer extends ReferenceTypeDeserializer<Omittable<?>> {
    OmittableDeserializer(JavaType type, TypeDeserializer tags, ValueDeserializer<?> content) {
      super(type, null, tags, content);
    }

    @Override
    protected OmittableDeserializer withResolved(
        TypeDeserializer tags, ValueDeserializer<?> content) {
      return new OmittableDeserializer(_fullType, tags, content);
    }

    @Override
    public Omittable<?> getNullValue(DeserializationContext context) {
      return Omittable.of(_valueDeserializer.getNullValue(context));
    }

    @Override
    public Object getAbsentValue(DeserializationContext context) {
      return Omittable.absent();
    }

    @Override
    public Omittable<?> referenceValue(Object value) {
      return Omittable.of(value);
    }

    @Override
    public Omittable<?> updateReference(Omittable<?> old, Object value) {
      return Omittable.of(value);
    }

    @Override
    public @Nullable Object getReferenced(Omittable<?> value) {
      return content(value);
    }
  }

  private static final class OmittableSerializer extends ReferenceTypeSerializer<Omittable<?>> {
    OmittableSerializer(ReferenceType type, TypeSerializer tags, ValueSerializer<Object> content) {
      super(type, false, tags, content);
    }

    OmittableSerializer(
        OmittableSerializer base,
        BeanProperty property,
        TypeSerializer tags,
        ValueSerializer<?> content,
        NameTransformer names) {
      super(base, property, tags, content, names, null, false);
    }

    @Override
    protected OmittableSerializer withResolved(
        BeanProperty property,
        TypeSerializer tags,
        ValueSerializer<?> content,
        NameTransformer names) {
      return new OmittableSerializer(this, property, tags, content, names);
    }

    // A null that is present is always written: that is the point of the type.
    @Override
    public OmittableSerializer withContentInclusion(Object suppressed, boolean suppressNulls) {
      return this;
    }

    @Override
    protected boolean _isValuePresent(Omittable<?> value) {
      return value.isPresent();
    }

    @Override
    protected @Nullable Object _getReferenced(Omittable<?> value) {
      return content(value);
    }

    @Override
    protected @Nullable Object _getReferencedIfPresent(Omittable<?> value) {
      return content(value);
    }
  }
}
