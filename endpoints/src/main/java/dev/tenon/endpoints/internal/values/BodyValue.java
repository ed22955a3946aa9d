package dev.tenon.endpoints.internal.values;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.json.Json;
import dev.tenon.endpoints.internal.json.Shape;
import dev.tenon.endpoints.internal.request.Content;
import dev.tenon.endpoints.internal.request.Incoming;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.json.JsonMapper;

/** The request body, as bytes, text or JSON. */
public record BodyValue(
    Declared declared, Shape shape, JsonMapper mapper, ObjectReader reader, Constraints.Check check)
    implements RequestValue {
  static final List<Object> LOC = List.of("body");

  public String mediaType() {
    return declared.type() == byte[].class
        ? "application/octet-stream"
        : declared.type() == String.class ? "text/plain" : "application/json";
  }

  @Override
  public @Nullable Object read(Incoming request, Problems problems) {
    Content content = request.content();
    int before = problems.count();
    Object value;
    if (declared.type() == byte[].class || declared.type() == String.class) {
      value =
          content.bytes().length == 0
              ? null
              : declared.type() == String.class ? content.text() : content.bytes();
    } else {
      value = parse(content.json(), problems);
    }
    if (problems.count() > before) {
      return null;
    }
    if (value == null && !declared.optional()) {
      problems.missing(LOC);
      return null;
    }
    if (value != null) {
      BodyFaults.findNulls(value, shape, LOC, problems);
    }
    Object result = value == null ? Optional.empty() : declared.wrap(value);
    check.run(result, LOC, problems);
    return result;
  }

  private @Nullable Object parse(String json, Problems problems) {
    try {
      return json.isBlank() ? null : reader.readValue(json);
    } catch (InvalidDefinitionException faultOfTheApp) {
      throw faultOfTheApp;
    } catch (NumberFormatException tooLarge) {
      problems.add("json_invalid", LOC, "JSON has a number that is too large");
      return null;
    } catch (JacksonException failure) {
      if (failure.getCause() instanceof HttpException deliberate) {
        throw deliberate;
      }
      explain(json, failure, problems);
      return null;
    }
  }

  // Jackson stops at the first fault, and its messages quote the input.
  private void explain(String json, JacksonException failure, Problems problems) {
    JsonNode tree;
    try {
      tree = mapper.reader().with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS).readTree(json);
    } catch (StreamConstraintsException e) {
      problems.add(
          "json_invalid",
          LOC,
          "JSON is nested more than "
              + Json.MAX_DEPTH
              + " deep, or has a number or name that is too long");
      return;
    } catch (JacksonException | NumberFormatException e) {
      TokenStreamLocation at = e instanceof JacksonException known ? known.getLocation() : null;
      String cause =
          String.valueOf(e.getMessage()).startsWith("Duplicate")
              ? "JSON repeats a name"
              : "JSON decode error";
      problems.add(
          "json_invalid",
          LOC,
          at == null
              ? cause
              : cause + " at line " + at.getLineNr() + ", column " + at.getColumnNr());
      return;
    }
    new BodyFaults(mapper, problems).explain(tree, shape, LOC, failure);
  }
}
