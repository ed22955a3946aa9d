package dev.tenon;

import java.util.List;

/** A container could not be built. The message numbers every error found. */
public final class WiringException extends TenonException {
  private static final long serialVersionUID = 1L;

  private final String[] problems;

  /** Creates an exception from the description of each error, which may span lines. */
  public WiringException(List<String> problems) {
    super(number(problems), null);
    this.problems = problems.toArray(new String[0]);
  }

  /** Returns the description of each error, in the order of the message. */
  public List<String> problems() {
    return List.of(problems);
  }

  private static String number(List<String> problems) {
    StringBuilder text = new StringBuilder();
    text.append(problems.size())
        .append(problems.size() == 1 ? " problem" : " problems")
        .append(" in the container:");
    int number = 0;
    for (String problem : problems) {
      String label = ++number + ") ";
      text.append("\n\n")
          .append(label)
          .append(problem.replace("\n", "\n" + " ".repeat(label.length())));
    }
    return text.toString();
  }
}
