package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.SerializerFactoryConfig;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.BeanSerializerFactory;
import tools.jackson.databind.ser.SerializerFactory;
import tools.jackson.databind.ser.impl.UnknownSerializer;

/** Builds a mapper that writes declared types. Only a subclass may replace the tags' provider. */
final class DeclaredTypeMapperBuilder extends JsonMapper.Builder {
  DeclaredTypeMapperBuilder(JsonFactory factory) {
    super(factory);
    enable(MapperFeature.USE_STATIC_TYPING);
    accessorNaming(new RecordStyleAccessors());
    serializerFactory(new AlwaysStatic(null));
    typeResolverProvider(new DeclaredTypeIdSerializer.Provider());
    addModule(new DeclaredTypeSerializer.WrappingModule());
  }

  /** Returns a writer of the properties of an enum or a container, which Jackson passes by. */
  static ValueSerializer<?> beanWriter(JavaType type, SerializationContext context) {
    ValueSerializer<?> writer = new AlwaysStatic(null).beanWriter(type, context);
    if (writer == null) {
      return new UnknownSerializer(type.getRawClass());
    }
    writer.resolve(context);
    return writer;
  }

  /** Jackson's own switch does not reach an Iterable, an Iterator or a Map.Entry. */
  private static final class AlwaysStatic extends BeanSerializerFactory {
    private static final long serialVersionUID = 1L;

    AlwaysStatic(@Nullable SerializerFactoryConfig config) {
      super(config);
    }

    @Nullable ValueSerializer<?> beanWriter(JavaType type, SerializationContext context) {
      return constructBeanOrAddOnSerializer(
          context,
          type,
          context.lazyIntrospectBeanDescription(type),
          JsonFormat.Value.empty(),
          true);
    }

    @Override
    public SerializerFactory withConfig(SerializerFactoryConfig config) {
      return new AlwaysStatic(config);
    }

    @Override
    protected ValueSerializer<?> _createSerializer2(
        SerializationContext context,
        BeanDescription.Supplier description,
        JavaType type,
        JsonFormat.Value format,
        boolean staticTyping) {
      return super._createSerializer2(context, description, type, format, true);
    }
  }
}
