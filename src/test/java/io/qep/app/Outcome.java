package io.qep.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.qep.app.internal.cli.Commands;
import io.qep.app.internal.io.Terminal;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;

/** What a command printed, and its exit status. */
public record Outcome(int status, String out, String err) {
  public static Outcome qep(Object... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] words = Stream.of(args).map(Object::toString).toArray(String[]::new);
    int status = Commands.run(new Terminal(out, err, 0), words);
    return new Outcome(status, out.toString(), err.toString());
  }

  Outcome succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(succeeded().out);
  }

  /** The first cell of each row below the header. */
  public List<String> predictions() {
    assertThat(succeeded().out).startsWith("prediction,");
    return out.lines().skip(1).map(line -> line.substring(0, line.indexOf(','))).toList();
  }

  /** Checks for status 2 and a single message with these parts. */
  public void refused(String... parts) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err.lines().filter(line -> !line.startsWith("note: ")))
        .singleElement()
        .asString()
        .startsWith("qep: ")
        .contains(parts);
  }
}
