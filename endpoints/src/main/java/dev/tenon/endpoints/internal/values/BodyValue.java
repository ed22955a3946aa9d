package dev.tenon.endpoints.internal.values;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.json.Exponents;
import dev.tenon.endpoints.internal.json.Shape;
import dev.tenon.endpoints.internal.request.Content;
import dev.tenon.endpoints.internal.request.Incoming;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.json.JsonMapper;

/** The request body, as bytes, text or JSON. */
public record BodyValue(
    Declared declared, Shape shape, JsonMapper mapper, ObjectReader reader, Constraints.Check check)
    implements RequestValue {
  static final List<Object> LOC = List.of("body");

  @Override
  public boolean isInBody() {
    return true;
  }

  public String mediaType() {
    return declared.type() == byte[].class
        ? "application/octet-stream"
        : declared.type() == String.class ? "text/plain" : "application/json";
  }

  @Override
  public @Nullable Object read(Incoming request, Problems problems) {
    // A list of its own: checks stop when it is full, and other values' problems must not cause
    // that.
    Problems own = new Problems();
    Object value = read(request.content(), own);
    if (own.count() > 0) {
      problems.addAll(own);
    }
    return value;
  }

  private @Nullable Object read(Content content, Problems problems) {
    Object value;
    if (declared.type() == byte[].class || declared.type() == String.class) {
      value =
          content.bytes().length == 0
              ? null
              : declared.type() == String.class ? content.text() : content.bytes();
    } else {
      value = parse(content.json(), problems);
    }
    if (problems.count() > 0) {
      return null;
    }
    if (value == null && !declared.optional()) {
      problems.missing(LOC);
      return null;
    }
    if (value != null) {
      new Nulls(LOC, problems).find(value, shape);
    }
    Object result = value == null ? Optional.empty() : declared.wrap(value);
    check.run(result, LOC, problems);
    return result;
  }

  private @Nullable Object parse(String json, Problems problems) {
    if (Exponents.anyTooLarge(json)) {
      new BodyFaults(mapper, json, problems).explainExponent();
      return null;
    }

    try {
      return json.isBlank() ? null : reader.readValue(json);
    } catch (InvalidDefinitionException faultOfTheApp) {
      throw faultOfTheApp;
    } catch (RuntimeException failure) {
      if ((failure instanceof JacksonException ? failure.getCause() : failure)
          instanceof HttpException deliberate) {
        throw deliberate;
      }
      new BodyFaults(mapper, json, problems).explain(shape, failure);
      return null;
    }
  }
}
