package dev.tenon.endpoints.internal.values;

import dev.tenon.endpoints.InvalidRequestException;
import dev.tenon.endpoints.InvalidRequestException.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The invalid values found so far: one for each place, and not without bound. */
public final class Problems {
  private static final int LIMIT = 100;

  private final Map<List<Object>, Problem> found = new LinkedHashMap<>(4);
  private int reports;

  void add(String type, List<Object> loc, String message) {
    reports++;
    if (!isFull()) {
      found.putIfAbsent(loc, new Problem(type, loc, message));
    }
  }

  void missing(List<Object> loc) {
    add("missing", loc, "Field required");
  }

  boolean isFull() {
    return found.size() >= LIMIT;
  }

  /** Grows with each report, even one that is not listed. */
  public int count() {
    return reports;
  }

  public InvalidRequestException toException() {
    return new InvalidRequestException(List.copyOf(found.values()));
  }

  static List<Object> below(List<Object> loc, Object step) {
    List<Object> longer = new ArrayList<>(loc);
    longer.add(step);
    return longer;
  }
}
