package dev.tenon.endpoints.internal.schema;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.tenon.endpoints.internal.json.DeclaredSubtypes;
import dev.tenon.endpoints.internal.json.JacksonHandlers;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.jsontype.TypeIdResolver;

/** Builds the shape of a type that has subtypes, for reading and for writing alike. */
public final class UnionShapeFactory {
  /** How Jackson marks subtypes at one place. {@code ids} is null where it deduces them. */
  record TypeIdFormat(
      JsonTypeInfo.@Nullable As place,
      @Nullable String property,
      @Nullable TypeIdResolver ids,
      @Nullable Class<?> fallback) {}

  private record Key(JavaType type, List<Class<?>> subtypes, List<Shape.@Nullable Tag> tags) {}

  private final Map<Key, UnionShape> known = new HashMap<>();
  private final DatabindContext context;
  private final Direction direction;

  UnionShapeFactory(DatabindContext context, Direction direction) {
    this.context = context;
    this.direction = direction;
  }

  /** One of the shapes that {@code variant} gives; or anything, if no subtype is declared. */
  Shape of(
      JavaType type,
      @Nullable BeanProperty property,
      TypeIdFormat marking,
      BiFunction<JavaType, Shape.@Nullable Tag, Shape> variant) {
    List<Class<?>> subtypes =
        new ArrayList<>(
            DeclaredSubtypes.of(
                type, property == null ? null : property.getMember(), context.getConfig()));
    subtypes.remove(Object.class);
    if (marking.place == null) {
      subtypes.addAll(DeclaredSubtypes.openBranches(type));
    }
    Class<?> fallback = marking.fallback;
    if (fallback != null
        && type.getRawClass().isAssignableFrom(fallback)
        && !subtypes.contains(fallback)
        && !Modifier.isAbstract(fallback.getModifiers())) {
      subtypes.add(fallback);
    }
    List<Shape.@Nullable Tag> tags = new ArrayList<>();
    for (Class<?> subtype : subtypes) {
      String id =
          marking.ids == null ? null : JacksonHandlers.typeId(subtype, marking.ids, context);
      tags.add(
          id == null || marking.place == null
              ? null
              : new Shape.Tag(
                  marking.place,
                  Objects.toString(marking.property, ""),
                  id,
                  aliases(type, subtype, property),
                  subtype == fallback));
    }
    if (subtypes.equals(List.of(type.getRawClass()))) {
      return variant.apply(type, tags.get(0));
    }
    Key key = new Key(type, subtypes, tags);
    UnionShape union = known.get(key);
    if (union == null) {
      union = new UnionShape(type, direction);
      known.put(key, union);
      List<Shape> variants = new ArrayList<>();
      for (int i = 0; i < subtypes.size(); i++) {
        variants.add(
            variant.apply(
                DeclaredSubtypes.narrow(type, subtypes.get(i), context.getTypeFactory()),
                tags.get(i)));
      }
      union.setVariants(variants);
    }
    return union;
  }

  private List<String> aliases(JavaType base, Class<?> subtype, @Nullable BeanProperty property) {
    MapperConfig<?> config = context.getConfig();
    return direction == Direction.OUTPUT
        ? List.of()
        : config
            .getSubtypeResolver()
            .collectAndResolveSubtypesByTypeId(
                config, property == null ? null : property.getMember(), base)
            .stream()
            .filter(named -> named.getType() == subtype && named.hasName())
            .map(NamedType::getName)
            .sorted()
            .toList();
  }
}
