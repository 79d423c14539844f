package io.qep.app.internal.io;

import java.util.Objects;

/** The version of this build. */
public final class Version {
  private Version() {}

  public static String number() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
