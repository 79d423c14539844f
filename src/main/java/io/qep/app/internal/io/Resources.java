package io.qep.app.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Text that is packed with the application. */
public final class Resources {
  private static final String FOLDER = "/io/qep/app/";

  private Resources() {}

  public static String text(String name) {
    try (InputStream stream =
        Objects.requireNonNull(
            Resources.class.getResourceAsStream(name.startsWith("/") ? name : FOLDER + name),
            name)) {
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
