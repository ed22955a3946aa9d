package dev.tenon.endpoints.internal.json;

import dev.tenon.internal.support.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.BeanSerializer;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.impl.FilteredBeanPropertyWriter;
import tools.jackson.databind.ser.jdk.EnumSerializer;
import tools.jackson.databind.ser.std.StdContainerSerializer;
import tools.jackson.databind.util.TokenBuffer;

/**
 * Writes the properties that both a declared type and a value's own class have. The declared type
 * gives their names and types. The class reads and writes them, so what it hides or masks stays so.
 */
final class SharedProperties extends BeanSerializer {
  private SharedProperties(BeanSerializerBase declared) {
    super(declared);
  }

  /** Returns the writer for values of {@code actual}, not yet fitted to a place. */
  static ValueSerializer<?> of(
      BeanSerializerBase declared, JavaType type, Class<?> actual, SerializationContext context) {
    JavaType ownType = DeclaredSubtypes.narrow(type, actual, context.getTypeFactory());
    ValueSerializer<Object> own = context.findValueSerializer(ownType);
    ValueSerializer<?> bean = JacksonHandlers.unwrap(own);
    if (bean instanceof EnumSerializer || bean instanceof StdContainerSerializer) {
      bean = DeclaredTypeMapperBuilder.beanWriter(ownType, context);
    } else if (!JacksonHandlers.isBean(bean)) {
      return new OwnScalar(own, type);
    }
    List<BeanPropertyWriter> properties = new ArrayList<>();
    bean.properties().forEachRemaining(each -> properties.add((BeanPropertyWriter) each));
    BeanSerializerBase shared = new SharedProperties(declared).limitedTo(properties, context);
    if (!shared.properties().hasNext()
        && !RecordStyleAccessors.of(context.introspectClassAnnotations(type)).isEmpty()) {
      if (ownType.isEnumImplType()) {
        return own;
      }
      if (properties.isEmpty()) {
        return context.reportBadDefinition(
            type,
            actual.getName()
                + " has no properties, and a method of "
                + type.getRawClass().getSimpleName()
                + " might be a command. Mark the accessors to send @JsonProperty.");
      }
    }
    return bean instanceof BeanSerializerBase filtered && filtered.getFilterId() != null
        ? shared.withFilterId(filtered.getFilterId())
        : shared;
  }

  private BeanSerializerBase limitedTo(List<BeanPropertyWriter> own, SerializationContext context) {
    List<BeanPropertyWriter> kept = new ArrayList<>();
    List<@Nullable BeanPropertyWriter> inViews = new ArrayList<>();
    for (int i = 0; i < _props.length; i++) {
      BeanPropertyWriter match = find(_props[i].getMember().getName(), own);
      if (match != null) {
        BeanPropertyWriter writer = asDeclared(match, _props[i], context);
        kept.add(writer);
        Class<?>[] views = writer.getViews();
        if (_filteredProps != null && _filteredProps[i] == null) {
          inViews.add(null);
        } else {
          inViews.add(
              views == null || views.length == 0
                  ? writer
                  : FilteredBeanPropertyWriter.constructViewBased(writer, views));
        }
      }
    }
    return withProperties(
        kept.toArray(BeanPropertyWriter[]::new), inViews.toArray(BeanPropertyWriter[]::new));
  }

  // By the names in Java, since the class may have its own names in JSON.
  private static @Nullable BeanPropertyWriter find(String member, List<BeanPropertyWriter> own) {
    BeanPropertyWriter similar = null;
    for (BeanPropertyWriter each : own) {
      String name = each.getMember().getName();
      if (name.equals(member)) {
        return each;
      }
      similar = bare(name).equalsIgnoreCase(bare(member)) ? each : similar;
    }
    return similar;
  }

  private static String bare(String member) {
    return member.replaceFirst("^(get|is)(?=\\p{Lu})", "");
  }

  private static BeanPropertyWriter asDeclared(
      BeanPropertyWriter own, BeanPropertyWriter declared, SerializationContext context) {
    AnnotationIntrospector marks = context.getAnnotationIntrospector();
    JavaType shown = writtenType(declared);
    JavaType held = writtenType(own);
    if (shown.isReferenceType() && !held.isReferenceType()) {
      shown = shown.getReferencedType();
    }
    Class<?> shownClass = Types.box(shown.getRawClass());
    Class<?> heldClass = Types.box(held.getRawClass());
    boolean keepsWriter =
        shown.equals(held)
            || shown.isJavaLangObject()
            || marks.findSerializer(context.getConfig(), own.getMember()) != null
            || marks.findSerializationConverter(context.getConfig(), own.getMember()) != null
            // As by @JsonSerialize(as = ...), the class shows less than was declared.
            || (!own.getType().hasRawClass(held.getRawClass())
                && heldClass != shownClass
                && heldClass.isAssignableFrom(shownClass));
    if (keepsWriter && own.getName().equals(declared.getName())) {
      return own;
    }
    if (own.getClass() != BeanPropertyWriter.class) {
      // An unwrapped value or an any-getter, which a copy would not write as one.
      return declared;
    }
    Copy copy = new Copy(own, declared.getFullName());
    if (keepsWriter) {
      return copy;
    }
    if (!shownClass.isAssignableFrom(heldClass) && !heldClass.isAssignableFrom(shownClass)) {
      return context.reportBadDefinition(
          held,
          own.getMember().getFullName()
              + " is not of the type that "
              + declared.getMember().getFullName()
              + " declares. Mark that accessor @JsonProperty.");
    }
    // An override may return a subclass, whose further properties were not declared.
    copy.writeAs(shown, declared, context);
    return copy;
  }

  private static JavaType writtenType(BeanPropertyWriter property) {
    JavaType chosen = property.getSerializationType();
    return chosen != null ? chosen : property.getType();
  }

  /** A property under another name, and perhaps of another type. */
  private static final class Copy extends BeanPropertyWriter {
    Copy(BeanPropertyWriter base, PropertyName name) {
      super(base, name);
    }

    void writeAs(JavaType type, BeanPropertyWriter declared, SerializationContext context) {
      _typeSerializer = declared.getTypeSerializer();
      _serializer =
          declared.hasSerializer() && type.equals(writtenType(declared))
              ? context.handlePrimaryContextualization(declared.getSerializer(), this)
              : context.findPrimaryPropertySerializer(type, this);
    }

    @Override
    protected BeanPropertyWriter _new(PropertyName name) {
      return new Copy(this, name);
    }
  }

  /**
   * Writes a class that has a serializer or a {@code @JsonValue} of its own. Nothing tells which
   * parts of an object or an array were declared, so those are refused.
   */
  private static final class OwnScalar extends ValueSerializer<Object> {
    private final ValueSerializer<Object> own;
    private final JavaType declared;

    OwnScalar(ValueSerializer<Object> own, JavaType declared) {
      this.own = own;
      this.declared = declared;
    }

    @Override
    public ValueSerializer<?> createContextual(
        SerializationContext context, @Nullable BeanProperty place) {
      return new OwnScalar(context.handlePrimaryContextualization(own, place), declared);
    }

    @Override
    public void serialize(Object value, JsonGenerator out, SerializationContext context) {
      try (TokenBuffer written = context.bufferForValueConversion()) {
        own.serialize(value, written, context);
        if (written.firstToken().isStructStart()) {
          context.reportBadDefinition(
              declared,
              value.getClass().getName()
                  + " writes its own JSON, which may show more than "
                  + declared.getRawClass().getSimpleName()
                  + ". Declare that class, or list it as a subtype.");
        }
        written.serialize(out);
      }
    }
  }
}
