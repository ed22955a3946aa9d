package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;

/**
 * Finds the properties of a declared type that a value's own class hides, as with
 * {@code @JsonIgnore} on its {@code getPassword()}. The declared type's writer does not see that.
 */
final class HiddenProperties {
  private HiddenProperties() {}

  /** Returns their names in JSON, and perhaps names that the declared type lacks. */
  static Set<String> of(JavaType declared, Class<?> actual, SerializationContext context) {
    if (declared.hasRawClass(actual)) {
      return Set.of();
    }
    SerializationConfig config = context.getConfig();
    AnnotationIntrospector marks = context.getAnnotationIntrospector();
    AnnotatedClass own = context.introspectClassAnnotations(context.constructType(actual));
    List<AnnotatedMember> members = new ArrayList<>();
    own.fields().forEach(members::add);
    own.memberMethods().forEach(members::add);

    Set<String> hidden =
        new HashSet<>(marks.findPropertyIgnoralByName(config, own).findIgnoredForSerialization());
    for (AnnotatedMember member : members) {
      if (!member.getDeclaringClass().isAssignableFrom(declared.getRawClass())
          && (marks.hasIgnoreMarker(config, member)
              || marks.findPropertyAccess(config, member) == JsonProperty.Access.WRITE_ONLY)) {
        String accessor = "(?i)(get|is)?" + Pattern.quote(member.getName());
        context
            .findValueSerializer(declared)
            .properties()
            .forEachRemaining(
                property -> {
                  if (property.getMember() != null
                      && property.getMember().getName().matches(accessor)) {
                    hidden.add(property.getName());
                  }
                });
      }
    }
    return hidden;
  }
}
