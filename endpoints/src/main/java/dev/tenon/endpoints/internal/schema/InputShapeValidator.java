package dev.tenon.endpoints.internal.schema;

import dev.tenon.endpoints.internal.json.JacksonHandlers;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.Log;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.AbstractDeserializer;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.ClassUtil;

/** Finds the classes of a body that Jackson cannot create, or would misread. */
final class InputShapeValidator {
  private final JsonMapper mapper;
  private final DeserializationContext context;
  private final Set<Shape> checkedOwners = new HashSet<>();

  InputShapeValidator(JsonMapper mapper) {
    this.mapper = mapper;
    context = mapper._deserializationContext();
  }

  /** Throws {@link IllegalArgumentException} if no request could be read rightly. */
  void validate(Shape body) {
    Set<Shape> reachable = body.reachable();
    reachable.forEach(this::checkKotlinDefaults);
    checkRequired(body.innermostElement(), new HashSet<>());
    reachable.stream().filter(checkedOwners::add).forEach(this::warnOfUnreadableProperties);
  }

  private void checkRequired(Shape shape, Set<Shape> seen) {
    if (!seen.add(shape)) {
      return;
    }
    if (cannotCreate(shape)) {
      throw new IllegalArgumentException(problem(shape, "no body could be read"));
    }
    shape.properties().stream()
        .filter(Shape.Property::required)
        .forEach(property -> checkRequired(property.shape(), seen));
  }

  // Only a warning, since a request that leaves the property out succeeds.
  private void warnOfUnreadableProperties(Shape owner) {
    for (Shape.Property property : owner.properties()) {
      Shape value = property.shape().innermostElement();
      if (cannotCreate(value)) {
        String place = owner.type().getRawClass().getSimpleName() + "." + property.name();
        Log.ENDPOINTS.warn(problem(value, "a body that sets " + place + " gets a 500"));
      }
    }
  }

  private static String problem(Shape shape, String result) {
    return "Jackson cannot create "
        + shape.type().getRawClass().getSimpleName()
        + ", so "
        + result
        + ". "
        + (shape.type().isAbstract()
            ? "Declare a concrete class, list its subtypes with @JsonTypeInfo, or name one with @JsonDeserialize(as = ...)."
            : "Make it a record or a static class with a constructor that Jackson can call, or mark one @JsonCreator. With Lombok, add @NoArgsConstructor and @AllArgsConstructor.");
  }

  private boolean cannotCreate(Shape shape) {
    ValueDeserializer<?> reader = shape.reader();
    if (reader == null
        || shape.tag() != null
        || context.getConfig().getProblemHandlers() != null
        || reader.getObjectIdReader(context) != null) {
      return false;
    }
    if (reader instanceof AbstractDeserializer) {
      // It reads a scalar as the JDK's own type where that fits, as for Comparable.
      return Stream.of(String.class, Boolean.class, Integer.class)
          .noneMatch(reader.handledType()::isAssignableFrom);
    }
    return reader instanceof BeanDeserializerBase bean
        && !bean.getValueInstantiator().canInstantiate()
        && InputShapeFactory.scalarSource(bean.getValueInstantiator()) == JsonType.ANY
        && !ClassUtil.isNonStaticInnerClass(bean.handledType());
  }

  /** Refuses a class that Jackson would misread without a word. */
  private void checkKotlinDefaults(Shape shape) {
    Class<?> raw = shape.type().getRawClass();
    if (shape.creator() != null
        && KotlinClasses.isKotlin(raw)
        && KotlinClasses.hasDefaults(raw)
        && !JacksonHandlers.hasKotlinModule(mapper)) {
      throw new IllegalArgumentException(
          "The Kotlin class "
              + raw.getSimpleName()
              + " has default values, which Jackson would replace with 0 or null. Add tools.jackson.module:jackson-module-kotlin, and call json { it.addModule(kotlinModule()) } on Endpoints.");
    }
  }
}
