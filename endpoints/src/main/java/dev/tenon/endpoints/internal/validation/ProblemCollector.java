package dev.tenon.endpoints.internal.validation;

import dev.tenon.endpoints.InvalidRequestException;
import dev.tenon.endpoints.InvalidRequestException.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects the invalid values of a request, one for each location. A client chooses the map keys in
 * a location, so their length and their total are bounded as well as the count.
 */
public final class ProblemCollector {
  public static final List<Object> BODY = List.of("body");

  static final int LIMIT = 100;

  private static final int MAX_NAME_CHARS = 200;
  private static final int MAX_MESSAGE_CHARS = 4_000;
  private static final int MAX_LOCATION_TOTAL = 10_000;
  private static final int MAX_MESSAGE_TOTAL = 40_000;

  private final Map<List<Object>, Problem> found = new LinkedHashMap<>(4);
  private int reports;
  private int locationChars;
  private int messageChars;

  public void add(String type, List<Object> loc, String message) {
    reports++;
    if (isFull()) {
      return;
    }

    Problem problem = new Problem(type, shortened(loc), shortened(message, MAX_MESSAGE_CHARS));
    if (found.putIfAbsent(problem.loc(), problem) == null) {
      locationChars += problem.loc().stream().mapToInt(step -> step.toString().length()).sum();
      messageChars += problem.msg().length();
    }
  }

  private static List<Object> shortened(List<Object> loc) {
    return loc.stream()
        .map(step -> step instanceof String name ? shortenedName(name) : step)
        .toList();
  }

  static String shortenedName(String name) {
    return shortened(name, MAX_NAME_CHARS);
  }

  private static String shortened(String text, int max) {
    if (text.length() <= max) {
      return text;
    }
    return text.substring(0, Character.isHighSurrogate(text.charAt(max - 2)) ? max - 2 : max - 1)
        + "…";
  }

  public void missing(List<Object> loc) {
    add("missing", loc, "Field required");
  }

  /** Takes over what was found in one value. */
  public void addAll(ProblemCollector others) {
    others.found.values().forEach(each -> add(each.type(), each.loc(), each.msg()));
  }

  /** Takes over what was found in a body that really is this field of a form. */
  public void addAllBelow(String field, ProblemCollector others) {
    for (Problem each : others.found.values()) {
      List<Object> loc = new ArrayList<>(each.loc());
      loc.add(1, field);
      add(each.type(), loc, each.msg());
    }
  }

  boolean has(List<Object> location) {
    List<Object> prefix = shortened(location);
    return found.keySet().stream()
        .anyMatch(
            loc -> loc.size() >= prefix.size() && loc.subList(0, prefix.size()).equals(prefix));
  }

  int size() {
    return found.size();
  }

  /**
   * Orders the problems from {@code first} on by the step at {@code depth}, as in {@code names}.
   */
  void sortFrom(int first, int depth, List<String> names) {
    List<Problem> last =
        found.values().stream()
            .skip(first)
            .sorted(
                Comparator.comparing(each -> names.indexOf(String.valueOf(each.loc().get(depth)))))
            .toList();
    for (Problem each : last) {
      found.remove(each.loc());
      found.put(each.loc(), each);
    }
  }

  boolean isFull() {
    return found.size() >= LIMIT
        || locationChars >= MAX_LOCATION_TOTAL
        || messageChars >= MAX_MESSAGE_TOTAL;
  }

  /** Grows with each report, even one that is not listed. */
  public int count() {
    return reports;
  }

  public InvalidRequestException toException() {
    return new InvalidRequestException(List.copyOf(found.values()));
  }

  public static List<Object> append(List<Object> loc, Object step) {
    List<Object> longer = new ArrayList<>(loc);
    longer.add(step);
    return longer;
  }
}
