package dev.tenon.endpoints.internal.json;

import dev.tenon.internal.support.Versions;

/**
 * Refuses a Jackson that is too old. It loads no class of Tenon's that extends one of Jackson's.
 */
public final class JacksonVersion {
  private JacksonVersion() {}

  public static void check() {
    tools.jackson.core.Version version = tools.jackson.databind.cfg.PackageVersion.VERSION;
    if (version.getMajorVersion() == 3 && version.getMinorVersion() < 1) {
      throw Versions.tooOld("Jackson 3.1");
    }
    // Jackson 2 and 3 share this jar, so a library on Jackson 2 often brings an older one.
    Versions.require(
        "jackson-annotations 2.21",
        "com.fasterxml.jackson.annotation.JsonSerializeAs",
        JacksonVersion.class);
  }
}
