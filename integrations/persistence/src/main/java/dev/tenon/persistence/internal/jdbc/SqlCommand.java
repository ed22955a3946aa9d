package dev.tenon.persistence.internal.jdbc;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a statement means for its transaction, as far as its first words tell. */
enum SqlCommand {
  WRITE,
  TEMPORARY_TABLE,
  /** Changes or maintains the schema, which on some databases commits the transaction. */
  DEFINITION,
  ROLLBACK_TO_SAVEPOINT,
  /** Ends the transaction, or begins another. */
  TRANSACTION_CONTROL,
  OTHER;

  private static final String NOISE = "(?:\\s+(?:work|tran|transaction))?";

  /** Skips comments, then has a group for each constant but the last, in their order. */
  private static final Pattern FIRST_WORDS =
      Pattern.compile(
          "(?is)(?:\\s++|--[^\\n]*+|/\\*.*?\\*/)*+(?:"
              + "(insert|update|delete|merge|replace)"
              + "|((?:create|drop)(?:\\s+\\w+){0,2}\\s+temp(?:orary)?\\s+table)"
              + "|(create|alter|drop|rename|truncate|grant|revoke|comment|analyze|optimize|repair|flush"
              + "|(?:check|unlock)\\s+tables?|lock\\s+tables?\\s.*?\\b(?:read|write)|set\\s+session\\s+characteristics)"
              + ("|(rollback" + NOISE + "\\s+to)")
              + "|(commit|rollback|abort|end|start\\s+transaction|set\\s+autocommit"
              + ("|begin" + NOISE + "(?=\\s*(?:;|$)))")
              + ")\\b");

  private static final List<SqlCommand> ALL = List.of(values());

  static SqlCommand of(String sql) {
    // Most statements are queries, which need no closer look.
    if (sql.regionMatches(/* ignoreCase= */ true, 0, "select", 0, 6)) {
      return OTHER;
    }
    Matcher words = FIRST_WORDS.matcher(sql);
    if (!words.lookingAt()) {
      return OTHER;
    }
    int group = 1;
    while (words.start(group) < 0) {
      group++;
    }
    SqlCommand command = ALL.get(group - 1);
    // H2's word for a temporary table that commits nothing.
    return command == TEMPORARY_TABLE && sql.toLowerCase(Locale.ROOT).contains("transactional")
        ? OTHER
        : command;
  }
}
