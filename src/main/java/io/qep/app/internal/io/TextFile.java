package io.qep.app.internal.io;

import static io.qep.app.internal.io.FileBytes.startsWith;

import io.qep.models.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/**
 * The text of a user's file, whichever way it was saved: gzipped or not; in UTF-8, UTF-16 or
 * UTF-32, with or without a byte-order mark; or else in Windows-1252.
 *
 * @param guessed whether it was not Unicode, so that the code page is a guess
 */
public record TextFile(String text, boolean guessed) {
  public static TextFile read(Path file) {
    return decode(file, FileBytes.read(file));
  }

  public static TextFile decode(Path file, byte[] bytes) {
    if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
      throw new BadInputException(file + " is a spreadsheet or an archive. Save it as CSV");
    }
    String text;
    boolean guessed = false;
    Charset charset = unicodeForm(bytes);
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (!charset.equals(StandardCharsets.UTF_8) || startsWith(bytes, 0xef, 0xbb, 0xbf)) {
        throw new BadInputException(file + " is not valid " + charset + " text", e);
      }
      text = new String(bytes, Charset.forName("windows-1252"));
      guessed = true;
    }
    if (text.indexOf(0) >= 0) {
      throw new BadInputException(file + " is not a text file");
    }
    // DOS programs end a file with Ctrl-Z, and joined files carry a mark in the middle.
    return new TextFile(text.replace("\ufeff", "").replace("\u001a", ""), guessed);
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

  /** Without a mark, the zero bytes of the first character show a wide encoding. */
  private static Charset unicodeForm(byte[] bytes) {
    if (startsWith(bytes, 0, 0)) {
      return Charset.forName("UTF-32BE");
    }
    if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0xfe, 0xff) || startsWith(bytes, 0)) {
      return StandardCharsets.UTF_16BE;
    }
    boolean little = startsWith(bytes, 0xff, 0xfe) || (bytes.length >= 2 && bytes[1] == 0);
    return little ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
  }
}
