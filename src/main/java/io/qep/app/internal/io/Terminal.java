package io.qep.app.internal.io;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Standard output for results, and standard error for progress, notes and warnings. */
public final class Terminal {
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final PrintWriter out;
  private final PrintWriter err;
  private final int columns;
  private final Set<String> noted = new LinkedHashSet<>();
  private String status = "";

  /** {@code columns} is the width of standard error, or 0 if it is not a terminal. */
  public Terminal(Writer out, Writer err, int columns) {
    this.out = new PrintWriter(out);
    this.err = new PrintWriter(err);
    this.columns = columns;
  }

  /** The process's own streams, in UTF-8. The launcher knows whether it has a terminal. */
  public static Terminal system() {
    return new Terminal(
        utf8(FileDescriptor.out), utf8(standardError()), Integer.getInteger("qep.columns", 0));
  }

  private static Writer utf8(FileDescriptor descriptor) {
    return new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8);
  }

  /** The launcher filters descriptor 2, and passes the real one under another number. */
  private static FileDescriptor standardError() {
    Integer number = Integer.getInteger("qep.stderr");
    if (number == null) {
      return FileDescriptor.err;
    }
    try {
      var constructor = FileDescriptor.class.getDeclaredConstructor(int.class);
      return constructor.trySetAccessible() ? constructor.newInstance(number) : FileDescriptor.err;
    } catch (ReflectiveOperationException e) {
      return FileDescriptor.err;
    }
  }

  /** The same standard error, with results going elsewhere. */
  public Terminal printingTo(Writer results) {
    return new Terminal(results, err, columns);
  }

  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  int columns() {
    return columns;
  }

  /** A line of the result. */
  public void print(String line) {
    out.print(line + "\n");
  }

  /** A line on standard error, above the progress bar if there is one. */
  public synchronized void say(String line) {
    err.print((status.isEmpty() ? "" : CLEAR_LINE) + Glossary.inKeys(line) + "\n" + status);
    err.flush();
  }

  /** Tells of a choice that was made for the user, once. */
  public synchronized void note(String text) {
    if (noted.add(text)) {
      say("note: " + text);
    }
  }

  /** The notes so far. */
  public synchronized List<String> notes() {
    return Json.texts(List.copyOf(noted));
  }

  public void warn(List<String> warnings) {
    warnings.forEach(warning -> say("warning: " + warning));
  }

  /** Replaces the last line of a terminal. */
  public synchronized void status(String line) {
    status = line;
    err.print(CLEAR_LINE + line);
    err.flush();
  }
}
