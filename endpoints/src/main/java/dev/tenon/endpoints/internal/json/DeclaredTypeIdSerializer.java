package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeIdResolver;
import tools.jackson.databind.jsontype.TypeResolverProvider;
import tools.jackson.databind.jsontype.TypeSerializer;

/**
 * Tags a value as its nearest declared subtype. Jackson turns static typing off for a value with a
 * tag, so only the writer of the tag still knows what was declared.
 */
final class DeclaredTypeIdSerializer extends TypeSerializer {
  private final TypeSerializer standard;
  private final JavaType declared;
  private final @Nullable AnnotatedMember member;
  private final Map<Class<?>, JavaType> known = new ConcurrentHashMap<>();

  private DeclaredTypeIdSerializer(
      TypeSerializer standard, JavaType declared, @Nullable AnnotatedMember member) {
    this.standard = standard;
    this.declared = declared;
    this.member = member;
  }

  /** Wraps each writer of tags that Jackson makes. */
  static final class Provider extends TypeResolverProvider {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable TypeSerializer findTypeSerializer(
        SerializationContext context, JavaType type, AnnotatedClass info) {
      return wrap(super.findTypeSerializer(context, type, info), type, null);
    }

    @Override
    public @Nullable TypeSerializer findPropertyTypeSerializer(
        SerializationContext context, AnnotatedMember member, JavaType type) {
      return wrap(super.findPropertyTypeSerializer(context, member, type), type, member);
    }

    @Override
    public @Nullable TypeSerializer findPropertyContentTypeSerializer(
        SerializationContext context, AnnotatedMember member, JavaType container) {
      return wrap(
          super.findPropertyContentTypeSerializer(context, member, container),
          container.getContentType(),
          member);
    }

    private static @Nullable TypeSerializer wrap(
        @Nullable TypeSerializer tags, JavaType type, @Nullable AnnotatedMember member) {
      return tags == null
          ? null
          : new DeclaredTypeIdSerializer(
              tags instanceof DeclaredTypeIdSerializer inner ? inner.standard : tags, type, member);
    }
  }

  JavaType writtenAs(Class<?> actual, SerializationContext context) {
    JavaType type = known.get(actual);
    if (type == null) {
      type = DeclaredSubtypes.writtenAs(declared, actual, member, /* tagged= */ true, context);
      known.put(actual, type);
    }
    return type;
  }

  @Override
  public TypeSerializer forProperty(SerializationContext context, BeanProperty place) {
    return new DeclaredTypeIdSerializer(standard.forProperty(context, place), declared, member);
  }

  @Override
  public JsonTypeInfo.As getTypeInclusion() {
    return standard.getTypeInclusion();
  }

  @Override
  public String getPropertyName() {
    return standard.getPropertyName();
  }

  @Override
  public TypeIdResolver getTypeIdResolver() {
    return standard.getTypeIdResolver();
  }

  @Override
  public WritableTypeId writeTypePrefix(
      JsonGenerator out, SerializationContext context, WritableTypeId tag) {
    // Only a bean is in the map: any other value has no properties to leave out.
    JavaType type = tag.forValue == null ? null : known.get(tag.forValue.getClass());
    if (tag.id == null
        && type != null
        && !type.hasRawClass(tag.forValue.getClass())
        && getTypeIdResolver() != null) {
      tag.id = JacksonHandlers.typeId(type.getRawClass(), getTypeIdResolver(), context);
    }
    return standard.writeTypePrefix(out, context, tag);
  }

  @Override
  public WritableTypeId writeTypeSuffix(
      JsonGenerator out, SerializationContext context, WritableTypeId tag) {
    return standard.writeTypeSuffix(out, context, tag);
  }
}
