package dev.tenon.endpoints.internal.routes;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A route's path: literal segments, and variables written in braces. */
public record PathTemplate(List<String> segments) {
  private static final Pattern SEGMENT = Pattern.compile("\\{\\*?[\\w-]+}|[^{}?#*]+");

  static PathTemplate parse(String path) {
    return new PathTemplate(
        Arrays.stream(path.split("/", -1)).filter(segment -> !segment.isEmpty()).toList());
  }

  public static boolean isVariable(String segment) {
    return segment.startsWith("{");
  }

  public static boolean isRest(String segment) {
    return segment.startsWith("{*");
  }

  /** The path as OpenAPI writes it, which has no mark for the rest of a path. */
  public PathTemplate withoutRest() {
    return parse(toString().replace("{*", "{"));
  }

  boolean isWellFormed() {
    return segments.stream().limit(Math.max(0, segments.size() - 1)).noneMatch(PathTemplate::isRest)
        && segments.stream().allMatch(segment -> SEGMENT.matcher(segment).matches())
        && Set.copyOf(variables()).size() == variables().size();
  }

  public List<String> variables() {
    return segments.stream()
        .filter(PathTemplate::isVariable)
        .map(segment -> segment.replaceAll("[{*}]", ""))
        .toList();
  }

  /** The same for all templates that match the same paths. */
  public String pattern() {
    return toString().replaceAll("\\{(\\*?)[^/]*}", "{$1}");
  }

  @Override
  public String toString() {
    return "/" + String.join("/", segments);
  }
}
