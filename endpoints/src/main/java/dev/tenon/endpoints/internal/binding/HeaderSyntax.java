package dev.tenon.endpoints.internal.binding;

import dev.tenon.internal.support.TextParser;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the lists and dates of headers, by RFC 9110. */
final class HeaderSyntax {
  private static final Pattern WEEKDAY =
      Pattern.compile("(Mon|Tues?|Wed(nes)?|Thu(rs)?|Fri|Sat(ur)?|Sun)(day)?");

  /** What follows the comma in a date. */
  private static final Pattern DAY_AND_MONTH = Pattern.compile(" \\d\\d?[ -][A-Z][a-z]{2}[ -]\\d");

  private static final Pattern LINK = Pattern.compile("<[^\\s<>]*+>");

  private static final DateTimeFormatter ASCTIME =
      DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss uuuu", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);

  private HeaderSyntax() {}

  /**
   * Splits at commas, since a proxy may join repeated headers; but not inside quotes, a link or a
   * date.
   */
  static List<String> split(List<String> headers) {
    List<String> items = new ArrayList<>();
    for (String header : headers) {
      for (int start = 0; start < header.length(); ) {
        int end = endOfItem(header, start);
        if (WEEKDAY.matcher(header.substring(start, end).strip()).matches()
            && isDayAt(header, end + 1)) {
          end = endOfItem(header, end + 1);
        }
        items.add(header.substring(start, end).strip());
        start = end + 1;
      }
    }
    items.removeIf(String::isEmpty);
    return items;
  }

  private static boolean isDayAt(String header, int at) {
    return at < header.length()
        && DAY_AND_MONTH.matcher(header).region(at, header.length()).lookingAt();
  }

  private static int endOfItem(String header, int start) {
    int at = start;
    while (at < header.length() && header.charAt(at) == ' ') {
      at++;
    }
    int first = at;
    if (header.startsWith("<", at)) {
      Matcher link = LINK.matcher(header).region(at, header.length());
      at = link.lookingAt() ? link.end() : at;
    }
    int comma = -1;
    boolean quoted = false;
    while (at < header.length() && (quoted || header.charAt(at) != ',')) {
      char next = header.charAt(at);
      comma = comma < 0 && next == ',' ? at : comma;
      // Within a word, as in 5", it opens nothing.
      quoted ^=
          next == '"'
              && (quoted || at == first || !Character.isLetterOrDigit(header.charAt(at - 1)));
      at += quoted && next == '\\' ? 2 : 1;
    }
    // A quote that never ends is an ordinary character.
    return quoted && comma >= 0 ? comma : Math.min(at, header.length());
  }

  /**
   * Lets the parser of a timestamp read HTTP dates too. Returns that of any other type as it is.
   */
  static TextParser withDates(TextParser iso, Class<?> type) {
    if (type != Instant.class && type != OffsetDateTime.class && type != ZonedDateTime.class) {
      return iso;
    }
    return new TextParser(
        text ->
            iso.parse()
                .apply(
                    Character.isLetter(text.strip().charAt(0))
                        ? parseDate(text.strip()).toString()
                        : text),
        iso.code(),
        "an HTTP date, such as Sat, 31 Jan 2026 09:30:00 GMT, or an ISO-8601 date and time with an offset");
  }

  private static OffsetDateTime parseDate(String text) {
    int comma = text.indexOf(',');
    if (comma < 0) {
      return ZonedDateTime.parse(text, ASCTIME).toOffsetDateTime();
    }
    return ZonedDateTime.parse(text, comma == 3 ? DateTimeFormatter.RFC_1123_DATE_TIME : rfc850())
        .toOffsetDateTime();
  }

  /** Its two-digit year is never more than 50 years ahead. */
  private static DateTimeFormatter rfc850() {
    return new DateTimeFormatterBuilder()
        .appendPattern("EEEE, dd-MMM-")
        .appendValueReduced(ChronoField.YEAR, 2, 2, Year.now(ZoneOffset.UTC).getValue() - 49)
        .appendPattern(" HH:mm:ss 'GMT'")
        .toFormatter(Locale.ENGLISH)
        .withZone(ZoneOffset.UTC);
  }
}
