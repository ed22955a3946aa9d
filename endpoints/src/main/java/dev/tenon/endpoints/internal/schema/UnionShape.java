package dev.tenon.endpoints.internal.schema;

import java.util.List;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.type.TypeFactory;

/**
 * The shape of a type with subtypes. Its variants are added after it exists, as they may lead back
 * to it. With none, it stands for anything.
 */
public final class UnionShape extends Shape {
  private List<Shape> variants = List.of();

  UnionShape(JavaType type, Direction direction) {
    super(new Subject(type, direction));
  }

  /** An object with an identity is written in full once, and as its ID after that. */
  static Shape objectOrId(Shape object) {
    Subject id = new Subject(TypeFactory.unknownType(), object.direction());
    UnionShape either = new UnionShape(id.type(), id.direction());
    either.setVariants(
        List.of(
            object, new ScalarShape(id, JsonType.STRING), new ScalarShape(id, JsonType.INTEGER)));
    return either;
  }

  void setVariants(List<Shape> all) {
    variants = List.copyOf(all);
  }

  @Override
  public JsonType jsonType() {
    return JsonType.ANY;
  }

  @Override
  public List<Shape> variants() {
    return variants;
  }

  @Override
  public Shape variantOf(Object value) {
    for (int i = 0; i < variants.size(); i++) {
      if (variants.get(i).type().hasRawClass(value.getClass())) {
        return variants.get(i);
      }
    }
    return this;
  }

  @Override
  public String expectation() {
    return variants.isEmpty() ? super.expectation() : "a valid object";
  }
}
