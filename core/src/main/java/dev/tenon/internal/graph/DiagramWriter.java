package dev.tenon.internal.graph;

import dev.tenon.internal.support.QualifierValue;
import java.util.List;
import java.util.Locale;

/** Draws the graph as text for other tools. A deferred edge is dashed. */
final class DiagramWriter {
  private DiagramWriter() {}

  static String mermaid(List<ServiceNode> nodes) {
    StringBuilder text = new StringBuilder("flowchart LR\n");
    for (ServiceNode node : nodes) {
      text.append("  n").append(node.id()).append("[\"");
      // Mermaid reads HTML, Markdown and entities in a label, so only plain characters go as they
      // are.
      label(node)
          .codePoints()
          .forEach(
              c ->
                  text.append(
                      Character.isLetterOrDigit(c) || " .,()@".indexOf(c) >= 0
                          ? Character.toString(c)
                          : "#" + c + ";"));
      text.append("\"]\n");
    }
    for (ServiceNode node : nodes) {
      for (DependencyEdge edge : node.edges()) {
        text.append("  n")
            .append(node.id())
            .append(edge.isDeferred() ? " -.->" : " -->")
            .append(edge.isFresh() ? "|fresh|" : "")
            .append(" n")
            .append(edge.target().id())
            .append('\n');
      }
    }
    return text.toString();
  }

  static String dot(List<ServiceNode> nodes) {
    StringBuilder text = new StringBuilder("digraph services {\n  node [shape=box];\n");
    for (ServiceNode node : nodes) {
      text.append("  n")
          .append(node.id())
          .append(" [label=")
          .append(QualifierValue.quote(label(node).replace("&", "&amp;")))
          .append("];\n");
      for (DependencyEdge edge : node.edges()) {
        text.append("  n")
            .append(node.id())
            .append(" -> n")
            .append(edge.target().id())
            .append(edge.isDeferred() ? " [style=dashed]" : "")
            .append(edge.isFresh() ? " [label=fresh]" : "")
            .append(";\n");
      }
    }
    return text.append("}\n").toString();
  }

  private static String label(ServiceNode node) {
    String key = node.key().toString();
    return (key.equals(node.toString()) ? key : key + " by " + node)
        + " ("
        + node.lifetime().name().toLowerCase(Locale.ROOT)
        + (node.isInherited() ? ", inherited" : "")
        + ")";
  }
}
