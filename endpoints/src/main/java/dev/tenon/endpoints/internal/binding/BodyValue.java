package dev.tenon.endpoints.internal.binding;

import dev.tenon.endpoints.HttpException;
import dev.tenon.endpoints.internal.json.ExponentLimit;
import dev.tenon.endpoints.internal.request.RequestBody;
import dev.tenon.endpoints.internal.request.RouteRequest;
import dev.tenon.endpoints.internal.schema.Shape;
import dev.tenon.endpoints.internal.validation.ConstraintChecker;
import dev.tenon.endpoints.internal.validation.JsonErrorLocator;
import dev.tenon.endpoints.internal.validation.NullChecker;
import dev.tenon.endpoints.internal.validation.ProblemCollector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.json.JsonMapper;

/** The request body, as bytes, text or JSON. */
public record BodyValue(
    DeclaredType declared,
    Shape shape,
    JsonMapper mapper,
    ObjectReader reader,
    ConstraintChecker.Check check)
    implements RequestValue {

  @Override
  public boolean isInBody() {
    return true;
  }

  public String mediaType() {
    if (declared.type() == byte[].class) {
      return "application/octet-stream";
    }
    return declared.type() == String.class ? "text/plain" : "application/json";
  }

  @Override
  public @Nullable Object read(RouteRequest request, ProblemCollector problems) {
    // A list of its own: checks stop when it is full, and other values' problems must not cause
    // that.
    ProblemCollector own = new ProblemCollector();
    Object value = read(request.content(), own);
    if (own.count() > 0) {
      problems.addAll(own);
    }
    return value;
  }

  private @Nullable Object read(RequestBody content, ProblemCollector problems) {
    return checked(decode(content, problems), problems);
  }

  @Override
  public List<String> sentTexts(RouteRequest request) {
    if (declared.type() == byte[].class) {
      return List.of();
    }
    RequestBody content = request.content();
    return declared.type() == String.class
        ? List.of(content.text().strip())
        : stringsIn(content.json());
  }

  /** The names and the strings of JSON that has been read without an error. */
  List<String> stringsIn(String json) {
    List<String> strings = new ArrayList<>();
    try (JsonParser parser = mapper.createParser(json)) {
      while (parser.nextToken() != null) {
        if (parser.hasToken(JsonToken.VALUE_STRING) || parser.hasToken(JsonToken.PROPERTY_NAME)) {
          strings.add(parser.getString());
        }
      }
    }
    return strings;
  }

  /** Reads and checks JSON that is not the whole body. The problems are located as if it were. */
  @Nullable Object readJson(String json, ProblemCollector problems) {
    return checked(parse(json, problems), problems);
  }

  private @Nullable Object checked(@Nullable Object value, ProblemCollector problems) {
    if (problems.count() > 0) {
      return null;
    }
    if (value == null && !declared.optional()) {
      problems.missing(ProblemCollector.BODY);
      return null;
    }
    if (value != null) {
      new NullChecker(ProblemCollector.BODY, problems).check(value, shape);
    }
    if (value != null && !declared.accepts(value)) {
      problems.add("value_error", ProblemCollector.BODY, "Input was not accepted");
    }
    Object result = value == null ? declared.absent() : declared.wrap(value);
    if (!declared.selectsDefault(result)) {
      check.run(result, ProblemCollector.BODY, problems);
    }
    return result;
  }

  private @Nullable Object decode(RequestBody content, ProblemCollector problems) {
    if (declared.type() != byte[].class && declared.type() != String.class) {
      return parse(content.json(), problems);
    }
    if (content.bytes().length == 0) {
      return null;
    }
    return declared.type() == String.class ? content.text() : content.bytes();
  }

  private @Nullable Object parse(String json, ProblemCollector problems) {
    if (ExponentLimit.anyTooLarge(json)) {
      new JsonErrorLocator(mapper, json, problems).explainExponent();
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
      new JsonErrorLocator(mapper, json, problems).explain(shape, failure);
      return null;
    }
  }
}
