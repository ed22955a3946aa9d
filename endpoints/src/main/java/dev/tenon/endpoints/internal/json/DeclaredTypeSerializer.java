package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.impl.UnknownSerializer;
import tools.jackson.databind.ser.std.DelegatingSerializer;
import tools.jackson.databind.type.TypeFactory;
import tools.jackson.databind.util.NameTransformer;

/**
 * Completes Jackson's static typing, which writes every value as its declared class: a value of a
 * declared subtype is written as that, and one of an open type as what it is.
 */
public final class DeclaredTypeSerializer extends DelegatingSerializer {
  private record Written(JavaType type, Class<?> actual) {}

  private final JavaType declared;
  private final @Nullable BeanProperty property;
  private final @Nullable NameTransformer unwrapper;
  private final Map<Class<?>, ValueSerializer<Object>> byValue = new ConcurrentHashMap<>();
  private final Map<Written, ValueSerializer<Object>> byType = new ConcurrentHashMap<>();

  private DeclaredTypeSerializer(
      ValueSerializer<?> exact,
      JavaType declared,
      @Nullable BeanProperty property,
      @Nullable NameTransformer unwrapper) {
    super(exact);
    this.declared = declared;
    this.property = property;
    this.unwrapper = unwrapper;
  }

  /** Wraps the writer of each class that could stand for another. */
  static final class WrappingModule extends SimpleModule {
    private static final long serialVersionUID = 1L;

    @Override
    public void setupModule(SetupContext context) {
      context.addSerializerModifier(
          new ValueSerializerModifier() {
            private static final long serialVersionUID = 1L;

            @Override
            public ValueSerializer<?> modifySerializer(
                SerializationConfig config,
                BeanDescription.Supplier description,
                ValueSerializer<?> writer) {
              if (!JacksonHandlers.isBean(JacksonHandlers.unwrap(writer))
                  || !isPolymorphic(description.getBeanClass())) {
                return writer;
              }
              // Jackson asks for a proxy's class only where no type is declared.
              return HibernateProxies.isProxy(description.getBeanClass())
                  ? new DeclaredTypeSerializer(
                      new UnknownSerializer(Object.class), TypeFactory.unknownType(), null, null)
                  : new DeclaredTypeSerializer(writer, description.getType(), null, null);
            }
          });
      // Jackson has no writer for Enum itself.
      context.addSerializers(
          new Serializers.Base() {
            @Override
            public @Nullable ValueSerializer<?> findEnumSerializer(
                SerializationConfig config,
                JavaType type,
                BeanDescription.Supplier description,
                JsonFormat.Value format) {
              return type.hasRawClass(Enum.class)
                  ? new DeclaredTypeSerializer(new UnknownSerializer(Enum.class), type, null, null)
                  : null;
            }
          });
    }

    private static boolean isPolymorphic(Class<?> type) {
      return !Modifier.isFinal(type.getModifiers())
          || type.getInterfaces().length > 0
          || !(type.isRecord() || type.getSuperclass() == Object.class);
    }
  }

  @Override
  protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> exact) {
    return new DeclaredTypeSerializer(exact, declared, property, unwrapper);
  }

  @Override
  public ValueSerializer<?> createContextual(
      SerializationContext context, @Nullable BeanProperty place) {
    return new DeclaredTypeSerializer(
        context.handleSecondaryContextualization(_delegatee, place), declared, place, unwrapper);
  }

  @Override
  public ValueSerializer<Object> unwrappingSerializer(NameTransformer names) {
    return new DeclaredTypeSerializer(
        _delegatee.unwrappingSerializer(names), declared, property, names);
  }

  @Override
  public boolean isEmpty(SerializationContext context, Object held) {
    Object value = HibernateProxies.unwrap(held);
    return writerFor(value, context).isEmpty(context, value);
  }

  @Override
  public void serialize(Object held, JsonGenerator out, SerializationContext context) {
    Object value = HibernateProxies.unwrap(held);
    writerFor(value, context).serialize(value, out, context);
  }

  @Override
  public void serializeWithType(
      Object held, JsonGenerator out, SerializationContext context, TypeSerializer tags) {
    Object value = HibernateProxies.unwrap(held);
    ValueSerializer<Object> writer =
        tags instanceof DeclaredTypeIdSerializer known
            ? exactly(known.writtenAs(value.getClass(), context), value.getClass(), context)
            : writerFor(value, context);
    writer.serializeWithType(value, out, context, tags);
  }

  // Not computeIfAbsent: making a writer may come back here.
  private ValueSerializer<Object> writerFor(Object value, SerializationContext context) {
    ValueSerializer<Object> writer = byValue.get(value.getClass());
    if (writer == null) {
      AnnotatedMember member = property == null ? null : property.getMember();
      JavaType written =
          DeclaredSubtypes.writtenAs(
              declared, value.getClass(), member, /* tagged= */ false, context);
      writer = exactly(written, value.getClass(), context);
      byValue.put(value.getClass(), writer);
    }
    return writer;
  }

  @SuppressWarnings("unchecked") // What is inside a wrapper writes the same values.
  private ValueSerializer<Object> exactly(
      JavaType type, Class<?> actual, SerializationContext context) {
    Written key = new Written(type, actual);
    ValueSerializer<Object> writer = byType.get(key);
    if (writer != null) {
      return writer;
    }
    ValueSerializer<?> plain = JacksonHandlers.unwrap(context.findValueSerializer(type));
    // A class of the JDK's hides nothing, and may be closed to reflection.
    if (!type.hasRawClass(actual)
        && actual.getClassLoader() != null
        && plain instanceof BeanSerializerBase bean) {
      writer =
          context.handlePrimaryContextualization(
              SharedProperties.of(bean, type, actual, context), property);
      writer = unwrapper == null ? writer : writer.unwrappingSerializer(unwrapper);
    } else if (type.equals(declared)) {
      writer = _delegatee;
    } else {
      writer =
          (ValueSerializer<Object>)
              JacksonHandlers.unwrap(context.findPrimaryPropertySerializer(type, property));
      if (declared.isJavaLangObject() && JacksonHandlers.isBean(writer)) {
        writer =
            (ValueSerializer<Object>) OwnTypeIdSerializer.tagged(writer, type, property, context);
      }
      writer = unwrapper == null ? writer : writer.unwrappingSerializer(unwrapper);
    }
    byType.put(key, writer);
    return writer;
  }
}
