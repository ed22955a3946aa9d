package dev.tenon.endpoints.internal.binding;

import dev.tenon.endpoints.internal.request.FieldName;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A field of a form that holds JSON, which is read and checked as a body is. */
public record JsonFieldValue(String name, BodyValue json) implements RequestValue {
  @Override
  public boolean isInBody() {
    return true;
  }

  public boolean isRequired() {
    return !json.declared().optional() && !json.declared().isCollection();
  }

  @Override
  public @Nullable Object read(RouteRequest request, ProblemCollector problems) {
    DeclaredType declared = json.declared();
    List<String> sent =
        request.content().jsonField(new FieldName(name, declared.isCollection())).stream()
            .filter(text -> !text.isBlank())
            .toList();
    if (sent.size() > 1 && !declared.isCollection()) {
      problems.add("multiple_values", List.of("body", name), "Input should be given once");
      return null;
    }
    ProblemCollector own = new ProblemCollector();
    Object value = json.readJson(asOneValue(sent), own);
    problems.addAllBelow(name, own);
    return value;
  }

  /** A collection comes as one array, or as a field for each element. */
  private String asOneValue(List<String> sent) {
    DeclaredType declared = json.declared();
    if (sent.isEmpty()) {
      return declared.isCollection() && !declared.optional() ? "[]" : "";
    }
    boolean isWhole =
        !declared.isCollection()
            || (sent.size() == 1 && sent.get(0).stripLeading().startsWith("["));
    return isWhole ? sent.get(0) : "[" + String.join(",", sent) + "]";
  }
}
