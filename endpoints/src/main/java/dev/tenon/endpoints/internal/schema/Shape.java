package dev.tenon.endpoints.internal.schema;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.lang.reflect.Executable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;

/**
 * Describes how a Java type looks in JSON. Shapes may refer to each other in a circle, and do not
 * change once their factory has returned them. Each is equal only to itself.
 */
public abstract sealed class Shape permits ScalarShape, ContainerShape, ObjectShape, UnionShape {
  /**
   * A member of an object.
   *
   * @param reader how Jackson reads it; null in an output shape
   * @param unwrapped whether its own members stand in its place, by {@code @JsonUnwrapped}
   */
  public record Property(
      String name,
      List<String> aliases,
      Shape shape,
      boolean required,
      boolean nullable,
      @Nullable String defaultJson,
      JavaProperty java,
      @Nullable SettableBeanProperty reader,
      boolean unwrapped) {
    static Property unwrapping(String name, Shape shape, JavaProperty java) {
      return new Property(
          name,
          List.of(),
          shape,
          /* required= */ false,
          /* nullable= */ true,
          null,
          java,
          null,
          /* unwrapped= */ true);
    }
  }

  /**
   * How a subtype is marked.
   *
   * @param property the name that holds {@code id}, where {@code place} has one
   * @param aliases the other IDs that are read as this subtype
   * @param implied whether a value without a mark has this subtype
   */
  public record Tag(
      JsonTypeInfo.As place, String property, String id, List<String> aliases, boolean implied) {
    public boolean isProperty() {
      return place == JsonTypeInfo.As.PROPERTY || place == JsonTypeInfo.As.EXISTING_PROPERTY;
    }
  }

  /** What every kind of shape has. */
  record Subject(
      JavaType type,
      Direction direction,
      @Nullable Tag tag,
      @Nullable ValueDeserializer<?> reader) {
    Subject(JavaType type, Direction direction) {
      this(type, direction, null, null);
    }
  }

  private final Subject subject;

  Shape(Subject subject) {
    this.subject = subject;
  }

  public abstract JsonType jsonType();

  public final JavaType type() {
    return subject.type;
  }

  public final Direction direction() {
    return subject.direction;
  }

  public final @Nullable Tag tag() {
    return subject.tag;
  }

  /** Returns how Jackson reads a value of this shape; null in an output shape. */
  public final @Nullable ValueDeserializer<?> reader() {
    return subject.reader;
  }

  /** Returns the shape of a container's elements; null for any other shape. */
  public @Nullable Shape element() {
    return null;
  }

  /** Returns this shape without the containers around its values. */
  public final Shape innermostElement() {
    Shape element = element();
    return element == null ? this : element.innermostElement();
  }

  public boolean allowsNullElements() {
    return false;
  }

  /** Returns an object's properties; none for any other shape. */
  public List<Property> properties() {
    return List.of();
  }

  /** Returns a union's variants; none for any other shape. */
  public List<Shape> variants() {
    return List.of();
  }

  /** Whether a body can refer to one such object from several places, or from itself. */
  public boolean hasIdentity() {
    return false;
  }

  /**
   * Whether a body may lead to one such object twice: by its ID, or as the parent that a setter
   * notes.
   */
  public final boolean mayLieInCycle() {
    return isBean() && (hasIdentity() || !type().isRecordType());
  }

  public boolean ignoresCase() {
    return false;
  }

  /**
   * Returns the constructor or factory whose parameters are an input object's properties, or null.
   */
  public @Nullable Executable creator() {
    return null;
  }

  /** Whether it is an object with members of its own, not a map. */
  public final boolean isBean() {
    return this instanceof ObjectShape;
  }

  /** Returns the properties as JSON has them, with those of unwrapped values among them. */
  public final List<Property> flattenedProperties() {
    List<Property> members = new ArrayList<>();
    for (Property property : properties()) {
      if (property.unwrapped) {
        members.addAll(property.shape.flattenedProperties());
      } else {
        members.add(property);
      }
    }
    return members;
  }

  /** Returns the variant that a bound value has; this shape if there is none. */
  public Shape variantOf(Object value) {
    return this;
  }

  /** Returns this shape, and all that a value of it may hold. */
  public final Set<Shape> reachable() {
    Set<Shape> found = new LinkedHashSet<>();
    Deque<Shape> next = new ArrayDeque<>(List.of(this));
    while (!next.isEmpty()) {
      Shape shape = next.remove();
      if (found.add(shape)) {
        next.addAll(shape.variants());
        shape.properties().forEach(property -> next.add(property.shape));
        Shape element = shape.element();
        if (element != null) {
          next.add(element);
        }
      }
    }
    return found;
  }

  /** Says what a value must be, in words. */
  public String expectation() {
    return "a valid " + (jsonType() == JsonType.ANY ? "value" : jsonType().keyword());
  }
}
