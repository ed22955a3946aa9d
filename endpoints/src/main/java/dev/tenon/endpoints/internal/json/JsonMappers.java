package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Event;
import dev.tenon.internal.support.KotlinClasses;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.*;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.*;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.cfg.*;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.type.LogicalType;

/** Creates the mapper. */
public final class JsonMappers {
  public static final int MAX_DEPTH = 64;

  private JsonMappers() {}

  public static JsonMapper create(Consumer<JsonMapper.Builder> customizer) {
    JsonFactory factory =
        JsonFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    JsonMapper.Builder builder =
        new DeclaredTypeMapperBuilder(factory)
            .deserializationContexts(new HashCollisionLimit.Contexts())
            .addModules(
                NumberRangeModule.module(),
                ExponentLimit.module(),
                HashCollisionLimit.module(),
                WholeNumberDeserializer.module(),
                StrictDateDeserializer.module(),
                OwnTypeIdSerializer.module(),
                ServerPathSerializer.module(),
                new SimpleModule("Events").addSerializer(Event.class, new EventSerializer()),
                DefaultValueInstantiator.module(),
                new OmittableModule())
            .enable(JsonNodeFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .annotationIntrospector(new RequiredPrimitives())
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .enable(
                DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .defaultLeniency(false);
    for (LogicalType type :
        List.of(LogicalType.Textual, LogicalType.Boolean, LogicalType.DateTime)) {
      builder.withCoercionConfig(
          type,
          config ->
              config
                  .setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                  .setCoercion(CoercionInputShape.Float, CoercionAction.Fail));
    }
    builder.withCoercionConfig(
        LogicalType.Textual,
        config -> config.setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail));

    customizer.accept(builder);
    return builder.build();
  }

  /** Keeps the absent primitive of a record or a Kotlin class from being read as zero. */
  private static final class RequiredPrimitives extends SourceNames {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable Boolean hasRequiredMarker(MapperConfig<?> config, AnnotatedMember member) {
      JsonProperty marked = member.getAnnotation(JsonProperty.class);
      boolean sent =
          (marked == null || marked.access() != JsonProperty.Access.READ_ONLY)
              && !member.hasAnnotation(JsonIgnore.class)
              && !member.hasAnnotation(Default.class);
      boolean component =
          member.getDeclaringClass().isRecord()
              && (member instanceof AnnotatedParameter
                  || Arrays.stream(member.getDeclaringClass().getRecordComponents())
                      .anyMatch(each -> each.getName().equals(member.getName())));
      boolean kotlin =
          member instanceof AnnotatedParameter
              && KotlinClasses.isKotlin(member.getDeclaringClass())
              && !KotlinClasses.hasDefaults(member.getDeclaringClass());
      return ((component || kotlin) && sent && member.getRawType().isPrimitive())
          ? Boolean.TRUE
          : super.hasRequiredMarker(config, member);
    }
  }
}
