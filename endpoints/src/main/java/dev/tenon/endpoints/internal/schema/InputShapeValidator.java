package dev.tenon.endpoints.internal.schema;

import dev.tenon.endpoints.internal.json.JacksonHandlers;
import dev.tenon.internal.support.KotlinClasses;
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

  InputShapeValidator(JsonMapper mapper) {
    this.mapper = mapper;
    context = mapper._deserializationContext();
  }

  /** Throws {@link IllegalArgumentException} if some request could not be read rightly. */
  void validate(Shape body) {
    Set<Shape> reachable = body.reachable();
    reachable.forEach(this::checkKotlinDefaults);
    checkCreatable(body, "no body could be read");
    for (Shape owner : reachable) {
      for (Shape.Property property : owner.properties()) {
        String place = owner.type().getRawClass().getSimpleName() + "." + property.name();
        checkCreatable(
            property.shape(),
            place + " could not be read. If no client sends it, mark it @JsonIgnore or READ_ONLY");
      }
    }
  }

  private void checkCreatable(Shape shape, String result) {
    if (cannotCreate(shape.innermostElement())) {
      throw new IllegalArgumentException(problem(shape.innermostElement(), result));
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
