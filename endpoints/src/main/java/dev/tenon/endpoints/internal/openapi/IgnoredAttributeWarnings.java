package dev.tenon.endpoints.internal.openapi;

import dev.tenon.internal.support.Log;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Names what Swagger's annotations say and the document leaves out. */
final class IgnoredAttributeWarnings {
  private static final Map<String, Set<String>> READ =
      Map.ofEntries(
          entry(
              "Operation",
              "operationId summary description deprecated hidden tags externalDocs parameters requestBody responses"),
          entry("ExternalDocumentation", "url description"),
          entry("Hidden", ""),
          entry("Tag", "name description"),
          entry("Tags", "value"),
          entry("Parameter", "name description deprecated hidden example examples schema"),
          entry("Parameters", "value"),
          entry("RequestBody", "description content"),
          entry("ApiResponse", "responseCode description headers content"),
          entry("ApiResponses", "value"),
          entry("Header", "name description required deprecated schema"),
          entry("Content", "mediaType schema array examples"),
          entry("ArraySchema", "schema"),
          entry("ExampleObject", "name summary description value externalValue"),
          entry(
              "Schema",
              "name title description format deprecated hidden example examples implementation"));

  private final Set<String> found = new TreeSet<>();

  private static Map.Entry<String, Set<String>> entry(String annotation, String attributes) {
    return Map.entry(annotation, Set.of(attributes.split(" ")));
  }

  void collect(List<? extends AnnotatedElement> places, String owner) {
    for (AnnotatedElement place : places) {
      for (Annotation annotation : place.getDeclaredAnnotations()) {
        if (SwaggerAnnotation.isSwagger(annotation)) {
          collect(annotation, owner);
        }
      }
    }
  }

  private void collect(Annotation annotation, String owner) {
    String name = annotation.annotationType().getSimpleName();
    Set<String> read = READ.get(name);
    if (read == null) {
      found.add("@" + name + " on " + owner);
      return;
    }
    for (Method attribute : annotation.annotationType().getDeclaredMethods()) {
      Object value = AnnotationAttributes.get(annotation, attribute.getName());
      if (Objects.deepEquals(value, attribute.getDefaultValue())) {
        continue;
      }
      if (!read.contains(attribute.getName())) {
        found.add("@" + name + "(" + attribute.getName() + ") on " + owner);
      } else if (value instanceof Annotation child) {
        collect(child, owner);
      } else if (value instanceof Annotation[] children) {
        List.of(children).forEach(child -> collect(child, owner));
      }
    }
  }

  void warn() {
    if (!found.isEmpty()) {
      Log.ENDPOINTS.warn(
          "The OpenAPI document leaves out "
              + String.join(", ", found)
              + ". Types, constraints and guards give its rules; add anything else with editOpenApi on Endpoints.");
    }
  }
}
