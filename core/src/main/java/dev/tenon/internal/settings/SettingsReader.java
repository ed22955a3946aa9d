package dev.tenon.internal.settings;

import dev.tenon.Setting;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.TextParser;
import dev.tenon.internal.support.Types;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fills one record of settings. No value, and no exception that has seen one, gets into a problem:
 * settings hold secrets.
 */
public final class SettingsReader {
  private static final String NO_DEFAULT = "\0";

  private final Class<?> type;
  private final Function<String, @Nullable String> source;
  private final Object site;
  private final List<String> problems = new ArrayList<>();

  public SettingsReader(Class<?> type, Function<String, @Nullable String> source, Object site) {
    this.type = type;
    this.source = source;
    this.site = site;
  }

  public List<String> problems() {
    return problems;
  }

  /** Returns the record, or null if there are problems. */
  public @Nullable Object read(MethodHandle constructor) {
    List<@Nullable Object> values = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      values.add(value(component));
    }
    if (!problems.isEmpty()) {
      return null;
    }
    try {
      return constructor.invokeWithArguments(values);
    } catch (Throwable refusal) {
      if (refusal instanceof VirtualMachineError error) {
        throw error;
      }
      problems.add(
          "The constructor of "
              + Types.name(type)
              + ", registered at "
              + site
              + ", refused its settings with "
              + refusal.getClass().getName()
              + thrownAt(refusal)
              + ".\nSee what it checks there. Its message is left out, as it may hold a value.");
      return null;
    }
  }

  private String thrownAt(Throwable refusal) {
    for (StackTraceElement frame : refusal.getStackTrace()) {
      if (frame.getClassName().equals(type.getName())) {
        return " at " + frame.getFileName() + ":" + frame.getLineNumber();
      }
    }
    return "";
  }

  private @Nullable Object value(RecordComponent component) {
    Setting setting = component.getAnnotation(Setting.class);
    String name = setting == null || setting.name().isEmpty() ? nameOf(component) : setting.name();
    Type optional = Types.unwrap(component.getGenericType(), Optional.class);
    Type wanted = optional != null ? optional : component.getGenericType();
    TextParser parser = SettingParsers.of(wanted);
    if (parser == null) {
      return problem(
          name,
          component,
          "has the type " + Types.name(wanted) + ", which cannot be read from text",
          "Declare it as a String, and convert it in a method of the record.");
    }
    String text;
    try {
      text = source.apply(name);
    } catch (RuntimeException e) {
      return problem(
          name,
          component,
          "could not be looked up: its source threw " + e.getClass().getName(),
          "Have the source return null for a setting that is absent.");
    }
    // A shell's PORT= is no number, but it is a text and a list.
    boolean mayBeBlank = wanted == String.class || !(wanted instanceof Class<?>);
    boolean absent = text == null || (text.isBlank() && !mayBeBlank);
    if (absent) {
      text = setting == null || setting.orElse().equals(NO_DEFAULT) ? null : setting.orElse();
    }
    if (text == null) {
      return optional != null
          ? Optional.empty()
          : problem(
              name,
              component,
              "is not set",
              "Set it, give it a default with @Setting(orElse = ...), or make it an Optional.");
    }
    try {
      Object value = parser.parse().apply(text);
      return optional != null ? Optional.of(value) : value;
    } catch (RuntimeException e) {
      return problem(
          name,
          component,
          absent ? "has a bad default" : "has a bad value",
          "It must be " + parser.expectation() + ".");
    }
  }

  private @Nullable Object problem(
      String name, RecordComponent component, String what, String fix) {
    problems.add(
        "The setting "
            + (name.matches("[\\w.-]+") ? name : QualifierValue.quote(name))
            + " "
            + what
            + ".\n  "
            + Types.name(type)
            + "."
            + component.getName()
            + " (registered at "
            + site
            + ")\n"
            + fix);
    return null;
  }

  private static String nameOf(RecordComponent component) {
    return component
        .getName()
        .replaceAll("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})", "_")
        .toUpperCase(Locale.ROOT);
  }
}
