package io.qep.app.internal.io;

import com.sigpwned.chardet4j.com.ibm.icu.text.CharsetDetector;
import com.sigpwned.chardet4j.com.ibm.icu.text.CharsetMatch;
import io.qep.models.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The text of a user's file, gzipped or not, in the form of Unicode that ICU finds.
 *
 * @param guessed whether it found none, so that the text is read as Windows-1252
 */
public record TextFile(String text, boolean guessed) {
  /** ICU gives so much confidence to any bytes at all. */
  private static final int NO_EVIDENCE = 10;

  public static TextFile read(Path file) {
    return decode(file, FileBytes.read(file));
  }

  public static TextFile decode(Path file, byte[] bytes) {
    FileBytes.requireText(file, bytes);
    // Among code pages ICU goes by the statistics of prose, which garbles one short table in seven.
    Optional<String> unicode =
        Stream.of(new CharsetDetector().setText(bytes).detectAll())
            .filter(
                match -> match.getName().startsWith("UTF") && match.getConfidence() > NO_EVIDENCE)
            .map(CharsetMatch::getName)
            .findFirst();
    String text = new String(bytes, Charset.forName(unicode.orElse("windows-1252")));
    if (text.indexOf(0) >= 0) {
      throw new BadInputException(file + " is not a text file");
    }
    // DOS programs end a file with Ctrl-Z, and joined files carry a mark in the middle.
    return new TextFile(text.replace("\ufeff", "").replace("\u001a", ""), unicode.isEmpty());
  }

  /** The cause of a failed file operation, in plain words. */
  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is a file";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return Objects.requireNonNullElse(reason, e.toString());
  }
}
