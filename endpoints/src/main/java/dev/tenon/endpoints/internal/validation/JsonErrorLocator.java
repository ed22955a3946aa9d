package dev.tenon.endpoints.internal.validation;

import dev.tenon.endpoints.internal.json.ExponentLimit;
import dev.tenon.endpoints.internal.json.HashCollisionLimit;
import dev.tenon.endpoints.internal.json.JsonMappers;
import dev.tenon.endpoints.internal.schema.JsonType;
import dev.tenon.endpoints.internal.schema.ScalarShape;
import dev.tenon.endpoints.internal.schema.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.exc.InvalidFormatException;
import tools.jackson.databind.exc.ValueInstantiationException;
import tools.jackson.databind.json.JsonMapper;

/**
 * Finds every place at which a body that Jackson refused does not fit its type. Jackson stops at
 * the first, and its messages quote the input. This reads the text as a stream, and stops once the
 * list of problems is full, so a bad body costs about as much as a good one.
 */
public final class JsonErrorLocator {
  private final JsonMapper mapper;
  private final char[] json;
  private final ProblemCollector problems;
  private final List<Object> loc = new ArrayList<>(ProblemCollector.BODY);

  public JsonErrorLocator(JsonMapper mapper, String json, ProblemCollector problems) {
    this.mapper = mapper;
    this.json = json.toCharArray();
    this.problems = problems;
  }

  public void explain(Shape shape, RuntimeException failure) {
    if (!isWellFormed()) {
      return;
    }
    try (JsonParser parser = mapper.createParser(json)) {
      parser.nextToken();
      examine(parser, shape, null, mapper._deserializationContext().assignParser(parser));
    }
    if (HashCollisionLimit.caused(failure)) {
      problems.add(
          "too_many_collisions",
          ProblemCollector.BODY,
          "Input has too many elements, keys or IDs with equal hash codes");
    } else if (problems.count() == 0 || failure instanceof ValueInstantiationException) {
      reportFailure(shape, failure);
    }
  }

  /** Reports each number whose exponent is past the limit. */
  public void explainExponent() {
    if (!isWellFormed()) {
      return;
    }
    try (JsonParser parser = mapper.createParser(json)) {
      while (!problems.isFull() && parser.nextToken() != null) {
        if (parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT)
            && ExponentLimit.isTooLarge(parser.getString())) {
          problems.add(
              "float_parsing",
              locationOf(parser.streamReadContext()),
              "Input should be " + ExponentLimit.EXPECTATION);
        }
      }
    }
    if (problems.count() == 0) {
      // It stands where only a mapper with relaxed syntax lets it through, as in a comment.
      add("float_parsing", "Input should be " + ExponentLimit.EXPECTATION);
    }
  }

  private static List<Object> locationOf(TokenStreamContext context) {
    return context.inRoot()
        ? ProblemCollector.BODY
        : ProblemCollector.append(
            locationOf(context.getParent()),
            context.inArray() ? (Object) context.getCurrentIndex() : context.currentName());
  }

  private boolean isWellFormed() {
    String problem;
    try (JsonParser parser = mapper.createParser(json)) {
      do {
        if (parser.nextToken() == JsonToken.VALUE_NUMBER_FLOAT) {
          var unused = parser.getDecimalValue();
        }
      } while (!parser.streamReadContext().inRoot());
      if (parser.nextToken() == null) {
        return true;
      }
      problem = "JSON decode error" + at(parser.currentTokenLocation());
    } catch (StreamConstraintsException e) {
      problem =
          "JSON is nested more than "
              + JsonMappers.MAX_DEPTH
              + " deep, or has a number or name that is too long";
    } catch (NumberFormatException e) {
      problem = "JSON has a number that is too large";
    } catch (JacksonException e) {
      problem =
          (String.valueOf(e.getMessage()).startsWith("Duplicate")
                  ? "JSON repeats a name"
                  : "JSON decode error")
              + at(e.getLocation());
    }
    add("json_invalid", problem);
    return false;
  }

  private static String at(@Nullable TokenStreamLocation place) {
    return place == null ? "" : " at line " + place.getLineNr() + ", column " + place.getColumnNr();
  }

  /** Examines the value that starts at the current token, and leaves the parser at its last. */
  private void examine(
      JsonParser parser,
      Shape shape,
      @Nullable SettableBeanProperty property,
      DeserializationContext context) {
    Shape.Tag tag = shape.variants().isEmpty() ? shape.tag() : shape.variants().get(0).tag();
    boolean object = parser.hasToken(JsonToken.START_OBJECT);
    Shape element = shape.element();
    if (tag != null && tag.isProperty() && object) {
      Shape variant =
          variantAt(
              parser,
              shape.variants().isEmpty() ? List.of(shape) : shape.variants(),
              tag.property());
      if (variant != null && variant.isBean()) {
        members(parser, variant, context);
      } else {
        parser.skipChildren();
      }
    } else if (tag != null || !shape.variants().isEmpty()) {
      // Only Jackson can tell the subtype here, so its own failure is what gets reported.
      parser.skipChildren();
    } else if (object && shape.isBean()) {
      members(parser, shape, context);
    } else if (element != null
        && parser.hasToken(
            shape.jsonType() == JsonType.OBJECT ? JsonToken.START_OBJECT : JsonToken.START_ARRAY)) {
      for (int i = 0; !problems.isFull() && !parser.nextToken().isStructEnd(); i++) {
        loc.add(object ? parser.currentName() : (Object) i);
        if (object) {
          parser.nextToken();
        }
        value(parser, element, shape.allowsNullElements(), null, context);
      }
    } else {
      bind(parser, shape, property, context);
    }
  }

  private void members(JsonParser parser, Shape shape, DeserializationContext context) {
    List<Shape.Property> unseen = shape.flattenedProperties();
    int first = problems.size();
    while (!problems.isFull() && parser.nextToken() == JsonToken.PROPERTY_NAME) {
      String name = parser.currentName();
      Shape.Property property = named(name, unseen, shape.ignoresCase());
      parser.nextToken();
      if (property == null) {
        parser.skipChildren();
      } else {
        unseen.remove(property);
        loc.add(property.name());
        value(parser, property.shape(), property.nullable(), property.reader(), context);
      }
    }
    for (Shape.Property property : unseen) {
      if (property.required()) {
        problems.missing(ProblemCollector.append(loc, property.name()));
      }
    }
    if (problems.size() > first + 1) {
      problems.sortFrom(
          first,
          loc.size(),
          shape.flattenedProperties().stream().map(Shape.Property::name).toList());
    }
  }

  private static Shape.@Nullable Property named(
      String name, List<Shape.Property> properties, boolean ignoreCase) {
    for (Shape.Property property : properties) {
      if ((ignoreCase ? property.name().equalsIgnoreCase(name) : property.name().equals(name))
          || property.aliases().contains(name)) {
        return property;
      }
    }
    return null;
  }

  /** Examines a member or an element, and takes its step off the location. */
  private void value(
      JsonParser parser,
      Shape shape,
      boolean nullable,
      @Nullable SettableBeanProperty property,
      DeserializationContext context) {
    if (!parser.hasToken(JsonToken.VALUE_NULL)) {
      examine(parser, shape, property, context);
    } else if (!nullable) {
      problems.missing(List.copyOf(loc));
    }
    loc.remove(loc.size() - 1);
  }

  /** Looks ahead for the tag of the object that starts here, and reports a bad one. */
  private @Nullable Shape variantAt(JsonParser parser, List<Shape> variants, String tagName) {
    int start = (int) parser.currentTokenLocation().getCharOffset();
    String id = null;
    try (JsonParser ahead = mapper.createParser(json, start, json.length - start)) {
      ahead.nextToken();
      while (id == null && ahead.nextToken() == JsonToken.PROPERTY_NAME) {
        boolean found = ahead.currentName().equals(tagName);
        ahead.nextToken();
        id = found ? ahead.getValueAsString() : null;
        ahead.skipChildren();
      }
    }
    Shape implied = null;
    List<String> ids = new ArrayList<>();
    for (Shape variant : variants) {
      Shape.Tag tag = variant.tag();
      if (tag != null) {
        if (tag.id().equals(id) || tag.aliases().contains(String.valueOf(id))) {
          return variant;
        }
        implied = tag.implied() ? variant : implied;
        ids.add(tag.id());
      }
    }
    if (implied == null && id == null) {
      problems.missing(ProblemCollector.append(loc, tagName));
    } else if (implied == null) {
      problems.add(
          "union_tag_invalid",
          ProblemCollector.append(loc, tagName),
          "Input should be one of " + String.join(", ", ids));
    }
    return implied;
  }

  private void bind(
      JsonParser parser,
      Shape shape,
      @Nullable SettableBeanProperty property,
      DeserializationContext context) {
    TokenStreamContext around =
        parser.currentToken().isStructStart()
            ? parser.streamReadContext().getParent()
            : parser.streamReadContext();
    try {
      if (property != null) {
        property.deserialize(parser, context);
      } else if (shape.reader() != null) {
        shape.reader().deserialize(parser, context);
      }
    } catch (RuntimeException refused) {
      reportMismatch(shape);
    }
    while (parser.streamReadContext().getNestingDepth() > around.getNestingDepth()) {
      parser.nextToken();
    }
  }

  /**
   * Reports Jackson's own failure, such as a constructor's, unless something inside that value
   * explains it.
   */
  private void reportFailure(Shape root, RuntimeException failure) {
    Shape shape = root;
    for (JacksonException.Reference step :
        failure instanceof JacksonException known
            ? known.getPath()
            : List.<JacksonException.Reference>of()) {
      String name = step.getPropertyName();
      Shape.Property property =
          name == null
              ? null
              : named(
                  name,
                  Stream.concat(Stream.of(shape), shape.variants().stream())
                      .flatMap(each -> each.flattenedProperties().stream())
                      .toList(),
                  shape.ignoresCase());
      Shape next = property != null ? property.shape() : shape.element();
      if (next == null) {
        break;
      }
      loc.add(name != null ? name : (Object) step.getIndex());
      shape = next;
    }
    if (problems.has(loc)) {
      return;
    }
    if (shape.type().isMapLikeType()
        && failure instanceof InvalidFormatException key
        && key.getTargetType() == shape.type().getKeyType().getRawClass()) {
      add("value_error", "Each key should be a valid " + key.getTargetType().getSimpleName());
    } else if (shape.isBean() || !shape.variants().isEmpty()) {
      add("value_error", "Input was not accepted as " + shape.type().getRawClass().getSimpleName());
    } else {
      reportMismatch(shape);
    }
  }

  private void reportMismatch(Shape shape) {
    boolean isEnum = shape instanceof ScalarShape scalar && !scalar.form().choices().isEmpty();
    String code =
        switch (shape.jsonType()) {
          case INTEGER -> "int_parsing";
          case NUMBER -> "float_parsing";
          case BOOLEAN -> "bool_parsing";
          case STRING -> shape.type().hasRawClass(String.class) ? "string_type" : "value_error";
          case ARRAY -> "list_type";
          case OBJECT -> "dict_type";
          case ANY -> "value_error";
        };
    add(isEnum ? "enum" : code, "Input should be " + shape.expectation());
  }

  private void add(String code, String message) {
    problems.add(code, List.copyOf(loc), message);
  }
}
