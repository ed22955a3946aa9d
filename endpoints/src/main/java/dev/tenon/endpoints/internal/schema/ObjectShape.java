package dev.tenon.endpoints.internal.schema;

import java.lang.reflect.Executable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;

/**
 * The shape of a record or a bean. Its properties are added after it exists, as they may lead back
 * to it.
 */
public final class ObjectShape extends Shape {
  private final @Nullable Executable creator;
  private final boolean hasIdentity;
  private List<Property> properties = List.of();

  ObjectShape(Subject subject, @Nullable Executable creator, boolean hasIdentity) {
    super(subject);
    this.creator = creator;
    this.hasIdentity = hasIdentity;
  }

  ObjectShape(Subject subject, @Nullable Executable creator) {
    this(subject, creator, /* hasIdentity= */ false);
  }

  void setProperties(List<Property> all) {
    properties = List.copyOf(all);
  }

  @Override
  public JsonType jsonType() {
    return JsonType.OBJECT;
  }

  @Override
  public List<Property> properties() {
    return properties;
  }

  @Override
  public @Nullable Executable creator() {
    return creator;
  }

  @Override
  public boolean hasIdentity() {
    return hasIdentity;
  }

  @Override
  public boolean ignoresCase() {
    return reader() instanceof BeanDeserializerBase bean && bean.isCaseInsensitive();
  }
}
