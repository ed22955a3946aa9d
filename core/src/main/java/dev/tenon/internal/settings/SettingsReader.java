package dev.tenon.internal.settings;

import dev.tenon.Setting;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.QualifierValue;
import dev.tenon.internal.support.TextParser;
import dev.tenon.internal.support.Types;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Fills one record of settings, and through further readers the records inside it. No value, and no
 * exception that has seen one, gets into a message: settings hold secrets.
 */
final class SettingsReader {
  private static final String NO_DEFAULT = "\0";

  /** A list as JSON, YAML or Python write it. An IPv6 address is none. */
  private static final Pattern BRACKETED_LIST =
      Pattern.compile(
          "\\[\\s*+(?:(?:(?:\"[^\"]*+\"|'[^']*+')[\\s,]*+)*+|[^\\[\\],]++,[^\\[\\]]++)]");

  /** Brackets around one item but an IPv6 address, or quotes that would become part of items. */
  private static final Pattern QUOTED_ITEM =
      Pattern.compile(
          "\\A\\[(?![\\p{XDigit}.]*+:[\\p{XDigit}:.]*+])[^,]*]\\z|(?:\\A|,)\\s*+(?:\"[^\",]*+\"?|'[^',]*+,[^']*+')\\s*+(?:,|\\z)");

  private final Class<?> type;
  private final String prefix;
  private final @Nullable SettingsReader outer;
  private final Function<String, @Nullable String> source;
  private final Object site;
  private final MemberAccess access;

  final Set<String> errors = new LinkedHashSet<>();

  /** Whether the source has any of its settings. */
  private boolean anySet;

  SettingsReader(
      Class<?> type, Function<String, @Nullable String> source, Object site, MemberAccess access) {
    this(type, "", null, source, site, access);
  }

  private SettingsReader(
      Class<?> type,
      String prefix,
      @Nullable SettingsReader outer,
      Function<String, @Nullable String> source,
      Object site,
      MemberAccess access) {
    this.type = type;
    this.prefix = prefix;
    this.outer = outer;
    this.source = source;
    this.site = site;
    this.access = access;
  }

  /** Returns the record, or null if there are errors. */
  @Nullable Object read() throws MemberAccess.Denied {
    return create(values());
  }

  private List<@Nullable Object> values() throws MemberAccess.Denied {
    List<@Nullable Object> values = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      values.add(value(component));
    }
    return values;
  }

  private @Nullable Object create(List<@Nullable Object> values) throws MemberAccess.Denied {
    MethodHandle constructor = access.handle(canonicalConstructor());
    if (!errors.isEmpty()) {
      return null;
    }
    Object settings;
    try {
      settings = constructor.invokeWithArguments(values);
    } catch (Throwable refusal) {
      if (refusal instanceof VirtualMachineError error) {
        throw error;
      }
      errors.add(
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
    for (Annotation skipped : SettingConstraints.skippedIn(canonicalConstructor())) {
      errors.add(
          "@"
              + skipped.annotationType().getName()
              + " in "
              + Types.name(type)
              + ", registered at "
              + site
              + ", would not be checked.\nPut a constraint of jakarta.validation on the record's component.");
    }
    if (SettingConstraints.areOn(type)) {
      checkConstraints(settings);
    }
    return errors.isEmpty() ? settings : null;
  }

  private Constructor<?> canonicalConstructor() {
    try {
      return type.getDeclaredConstructor(
          Arrays.stream(type.getRecordComponents())
              .map(RecordComponent::getType)
              .toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new LinkageError("A record has a canonical constructor", e);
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

  private void checkConstraints(Object settings) {
    try {
      SettingConstraints.check(settings).forEach(this::report);
    } catch (ReflectiveOperationException failure) {
      Class<?> cause = Objects.requireNonNullElse(failure.getCause(), failure).getClass();
      errors.add(
          "The constraints of "
              + Types.name(type)
              + ", registered at "
              + site
              + ", cannot be checked"
              + (cause.getSimpleName().equals("NoProviderFoundException")
                  ? ", as there is no validator.\nAdd the dependency org.hibernate.validator:hibernate-validator."
                  : ": the validator threw "
                      + cause.getName()
                      + ".\nSee that each fits its type, as in Optional<@Min(1) Integer>, and that the package is open to the validator."));
    }
  }

  private void report(SettingConstraints.Violation violation) {
    for (RecordComponent component : type.getRecordComponents()) {
      if (component.getName().equals(violation.property())) {
        var unused =
            problem(
                component, "has a bad value", "It must satisfy " + violation.constraint() + ".");
        return;
      }
    }
    errors.add(
        "The settings of "
            + Types.name(type)
            + ", registered at "
            + site
            + ", do not fit together.\nThey must satisfy "
            + violation.constraint()
            + (violation.property().isEmpty() ? "" : " on " + violation.property())
            + ".");
  }

  private @Nullable Object value(RecordComponent component) throws MemberAccess.Denied {
    Type optional = Types.unwrap(component.getGenericType(), Optional.class);
    Type wanted = optional != null ? optional : component.getGenericType();
    if (wanted instanceof Class<?> nested && nested.isRecord()) {
      return nested(component, nested);
    }
    TextParser parser = SettingParsers.of(wanted);
    if (parser == null) {
      return problem(
          component,
          "has the type " + Types.name(wanted) + ", which cannot be read from text",
          "Declare it as a String, and convert it in a method of the record.");
    }
    String text;
    try {
      text = source.apply(nameOf(component));
    } catch (RuntimeException e) {
      return problem(
          component,
          "could not be looked up: its source threw " + e.getClass().getName(),
          "Have the source return null for a setting that is absent.");
    }
    // A shell's PORT= is no number, but it is a text and a list.
    boolean isList = !(wanted instanceof Class<?>);
    boolean absent = text == null || (text.isBlank() && wanted != String.class && !isList);
    anySet |= !absent;
    if (absent) {
      text = defaultOf(component);
    }
    if (text == null) {
      return optional != null
          ? Optional.empty()
          : problem(
              component,
              "is not set",
              "Set it, give it a default with @Setting(orElse = ...), or make it an Optional.");
    }
    String bad = absent ? "has a bad default" : "has a bad value";
    if (isList
        && (BRACKETED_LIST.matcher(text.strip()).matches()
            || QUOTED_ITEM.matcher(text.strip()).find())) {
      return problem(
          component,
          bad,
          "Write its items with commas between them, and without brackets or quotes. If the brackets belong to a single item, put a comma after it.");
    }
    try {
      Object value = parser.parse().apply(text);
      return optional != null ? Optional.of(value) : value;
    } catch (RuntimeException e) {
      return problem(component, bad, "It must be " + parser.expectation() + ".");
    }
  }

  private @Nullable Object nested(RecordComponent component, Class<?> nested)
      throws MemberAccess.Denied {
    for (SettingsReader reader = this; reader != null; reader = reader.outer) {
      if (reader.type == nested) {
        return problem(component, "is a record that contains itself", "Remove the component.");
      }
    }
    if (defaultOf(component) != null) {
      return problem(
          component, "is a record, and has no default of its own", "Put orElse on its components.");
    }
    String name = nameOf(component);
    SettingsReader inner =
        new SettingsReader(
            nested,
            Character.isLetterOrDigit(name.charAt(name.length() - 1)) ? name + "_" : name,
            this,
            source,
            site,
            access);
    List<@Nullable Object> values = inner.values();
    boolean optional = component.getType() == Optional.class;
    anySet |= inner.anySet;
    if (optional && !inner.anySet) {
      // What is wrong with its declaration is wrong even so.
      inner.errors.stream().filter(error -> !error.contains(" is not set.")).forEach(errors::add);
      return Optional.empty();
    }
    Object value = inner.create(values);
    errors.addAll(inner.errors);
    return optional ? Optional.ofNullable(value) : value;
  }

  private static @Nullable String defaultOf(RecordComponent component) {
    Setting setting = component.getAnnotation(Setting.class);
    return setting == null || setting.orElse().equals(NO_DEFAULT) ? null : setting.orElse();
  }

  private @Nullable Object problem(RecordComponent component, String what, String fix) {
    errors.add(
        "The setting "
            + shownName(component)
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

  private String shownName(RecordComponent component) {
    String name = nameOf(component);
    return name.matches("[\\w.-]+") ? name : QualifierValue.quote(name);
  }

  private String nameOf(RecordComponent component) {
    Setting setting = component.getAnnotation(Setting.class);
    if (setting != null && !setting.name().isEmpty()) {
      return prefix + setting.name();
    }
    return prefix
        + component
            .getName()
            .replaceAll("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})", "_")
            .toUpperCase(Locale.ROOT);
  }
}
