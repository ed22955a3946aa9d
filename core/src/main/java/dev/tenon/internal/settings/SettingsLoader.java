package dev.tenon.internal.settings;

import dev.tenon.internal.registration.BindingTarget.InstanceTarget;
import dev.tenon.internal.registration.BindingTarget.SettingsTarget;
import dev.tenon.internal.registration.BuildMessages;
import dev.tenon.internal.registration.Declaration;
import dev.tenon.internal.support.MemberAccess;
import dev.tenon.internal.support.ReflectionErrors;
import dev.tenon.internal.support.Types;

/** Turns the registration of a settings record into that of an instance, before linking. */
public final class SettingsLoader {
  private final MemberAccess access;
  private final BuildMessages messages;

  public SettingsLoader(MemberAccess access, BuildMessages messages) {
    this.access = access;
    this.messages = messages;
  }

  /** Returns any other registration as it is, and so too one whose settings have errors. */
  public Declaration load(Declaration declaration) {
    if (!(declaration.target() instanceof SettingsTarget settings)) {
      return declaration;
    }
    Class<?> type = declaration.key().rawType();
    String place = "\n  " + Types.name(type) + " (registered at " + declaration.source() + ")\n";
    if (!type.isRecord()) {
      messages.errors.add(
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
      messages.addAll(reader.messages);
      return value == null
          ? declaration
          : new Declaration(
              declaration.key(),
              declaration.lifetime(),
              new InstanceTarget(value),
              declaration.source());
    } catch (MemberAccess.Denied denied) {
      messages.errors.add(denied.problem + place + denied.fix);
    } catch (RuntimeException | Error e) {
      messages.errors.add(
          Types.name(type) + " cannot be read." + place + ReflectionErrors.explain(e));
    }
    return declaration;
  }
}
