package dev.tenon.endpoints.internal.schema;

/** The shape of an array, a collection or a map. */
public final class ContainerShape extends Shape {
  private final JsonType jsonType;
  private final Shape element;
  private final boolean allowsNullElements;

  ContainerShape(Subject subject, JsonType jsonType, Shape element, boolean allowsNullElements) {
    super(subject);
    this.jsonType = jsonType;
    this.element = element;
    this.allowsNullElements = allowsNullElements;
  }

  static Shape ofAnything(Subject subject, JsonType jsonType) {
    return new ContainerShape(
        subject,
        jsonType,
        ScalarShape.anything(subject.direction()),
        /* allowsNullElements= */ true);
  }

  @Override
  public JsonType jsonType() {
    return jsonType;
  }

  @Override
  public Shape element() {
    return element;
  }

  @Override
  public boolean allowsNullElements() {
    return allowsNullElements;
  }
}
