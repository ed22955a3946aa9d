package dev.tenon.internal.settings;

import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.registration.BindingTarget.SettingsTarget;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.ReflectionErrors;
import dev.tenon.internal.support.Types;
import java.util.Set;

/** Turns the registration of a settings record into that of an instance, before linking. */
public final class SettingsLoader {
  private final MemberAccess access;
  private final Set<String> errors;

  public SettingsLoader(MemberAccess access, Set<String> errors) {
    this.access = access;
    this.errors = errors;
  }

  /** Returns any other registration as it is, and so too one whose settings have errors. */
  public Declaration load(Declaration declaration) {
    if (!(declaration.target() instanceof SettingsTarget settings)) {
      return declaration;
    }
    Class<?> type = declaration.key().rawType();
    String place = "\n  " + Types.name(type) + " (registered at " + declaration.source() + ")\n";
    if (!type.isRecord()) {
      errors.add(
          Types.name(type)
              + " is given to addSettings, but is not a record."
              + place
              + "Make it one.");
      return declaration;
    }
    try {
      SettingsReader reader =
          new SettingsReader(type, settings.lookup(), declaration.source(), access);
      Object value = reader.read();
      errors.addAll(reader.errors);
      return value == null
          ? declaration
          : new Declaration(
              declaration.key(),
              declaration.lifetime(),
              new InstanceTarget(value),
              declaration.source());
    } catch (MemberAccess.Denied denied) {
      errors.add(denied.problem + place + denied.fix);
    } catch (RuntimeException | Error e) {
      errors.add(Types.name(type) + " cannot be read." + place + ReflectionErrors.explain(e));
    }
    return declaration;
  }
}
