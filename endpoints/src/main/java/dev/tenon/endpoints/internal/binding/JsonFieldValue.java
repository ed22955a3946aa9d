package dev.tenon.endpoints.internal.binding;

import dev.tenon.endpoints.internal.request.FieldName;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;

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
    Object value = null;
    if (sent.isEmpty()) {
      value = json.readJson(declared.isCollection() && !declared.optional() ? "[]" : "", own);
    } else if (!declared.isCollection()
        || (sent.size() == 1 && sent.get(0).stripLeading().startsWith("["))) {
      value = json.readJson(sent.get(0), own);
    } else if (areWholeValues(sent, own)) {
      // A line end closes a comment, where the mapper allows those.
      value = json.readJson("[" + String.join("\n,", sent) + "\n]", own);
    }
    problems.addAllBelow(name, own);
    return value;
  }

  /**
   * A collection comes as one array, or as a field for each element. Each such field must be one
   * value, or two halves would be joined into an element that nobody sent.
   */
  private boolean areWholeValues(List<String> elements, ProblemCollector problems) {
    for (int i = 0; i < elements.size(); i++) {
      if (!isWholeValue(elements.get(i))) {
        problems.add(
            "json_invalid",
            ProblemCollector.append(ProblemCollector.BODY, i),
            "Input should be one whole JSON value");
      }
    }
    return problems.count() == 0;
  }

  private boolean isWholeValue(String text) {
    try (JsonParser parser = json.mapper().createParser(text)) {
      return parser.nextToken() != null && parser.skipChildren().nextToken() == null;
    } catch (JacksonException malformed) {
      return false;
    }
  }

  @Override
  public List<String> sentTexts(RouteRequest request) {
    return request.content().jsonField(new FieldName(name, json.declared().isCollection())).stream()
        .flatMap(text -> json.stringsIn(text).stream())
        .toList();
  }
}
