package io.qep.app.internal.io;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.models.BadInputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Stored state as JSON, with the version of its format, and a hash that shows any damage. */
public final class ChecksummedJson {
  static final int FORMAT = 1;

  private static final String CONTENT = "\n\"content\": ";

  private ChecksummedJson() {}

  /** The hash is of the text from the key {@code content} on. */
  public static String text(Object content) {
    String rest = CONTENT + Json.writeQuickly(content) + "}\n";
    return "{\"format\": " + FORMAT + ", \"sha256\": \"" + hash(rest) + "\"," + rest;
  }

  public static <T> T read(Path file, Class<T> type) {
    return parse(TextFile.read(file).text(), file.toString(), type);
  }

  public static <T> T parse(String text, String source, Class<T> type) {
    JsonNode whole = Json.parse(text, source, JsonNode.class);
    Json.requireFormat(whole, source, FORMAT);
    int start = text.indexOf(CONTENT);
    if (start < 0
        || !whole.path("format").isInt()
        || !hash(text.substring(start)).equals(whole.path("sha256").asText())) {
      throw new BadInputException(source + " is damaged: its content does not match its hash");
    }
    return Json.parse(
        text.substring(start + CONTENT.length(), text.lastIndexOf('}')), source, type);
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** It ignores the line endings, which a transfer may change. */
  public static String hash(String text) {
    return HexFormat.of()
        .formatHex(sha256().digest(text.replace("\r", "").getBytes(StandardCharsets.UTF_8)));
  }
}
