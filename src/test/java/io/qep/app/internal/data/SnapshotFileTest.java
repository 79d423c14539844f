package io.qep.app.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.qep.models.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotFileTest {
  private static final SnapshotFile.Convention QUBITS =
      new SnapshotFile.Convention(0, false, false);

  private static Map<String, Long> read(String text, int spins, SnapshotFile.Convention convention)
      throws IOException {
    Path file = Files.writeString(Files.createTempFile("snapshots", ".csv"), text);
    Map<String, Long> counts = new TreeMap<>();
    try {
      SnapshotFile.read(
          file,
          spins,
          convention,
          (outcome, count) ->
              counts.merge(
                  Arrays.stream(outcome)
                      .mapToObj(s -> s > 0 ? "u" : "d")
                      .collect(Collectors.joining()),
                  count,
                  Long::sum),
          note -> {});
    } finally {
      Files.delete(file);
    }
    return counts;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,0,1\n1,1,0\n0,0,1\n",
        "s0;s1;s2\r\n1;1;-1\r\n-1;-1;+1\r\n\r\n1,0;1,0;-1,0;\r\n",
        "# from savetxt\n0.0e+00 0.0e+00 1.0e+00\n 1 1  0\n0\t0\t1",
        ",0,1,2\n0,0,0,1\n1,1,1,0\n2,False,False,True\n",
        "a,b,c,count\n0,0,1,2\n1,1,0,1\n",
        "001\n110\n001",
        ",1,2,count\n0,0,1,2\n1,1,0,1",
        "bitstring,count,frequency\n001,2,0.67\n110,1,0.33",
        "trial,bitstring\n100,001\n101,110\n102,001",
        ",0\n0,001\n2,110\n4,001",
        "001,0\n110,1\n001,2",
        ",0,1\n0,001,2\n1,110,1",
        "# columns: q2 q1 q0\n1 0 0\n0 1 1\n1 0 0",
        "0,001\n2,110\n4,001",
        "      1 110\n      2 001",
        "'001': 2,\n'110': 1",
        "bitstring,count\n\"001\",2\n110,1\n",
        "001 2\n110: 1\n",
        "{\"001\": 2, \"110\": 1}"
      })
  void everyFormGivesTheSameOutcomes(String text) throws IOException {
    assertThat(read(text, 3, QUBITS)).isEqualTo(Map.of("uud", 2L, "ddu", 1L));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,0,1\n#VALUE!,1,0\n", "a,b,c\n#N/A,#N/A,#N/A\n1,1,0"})
  void aSpreadsheetsErrorIsNoComment(String text) {
    assertThatThrownBy(() -> read(text, 3, QUBITS)).hasMessageContaining("row 2");
  }

  @Property(seed = "15", tries = 100)
  void bitsFollowTheConventionAndSignsTheOrder(
      @ForAll @Size(min = 1, max = 70) List<Boolean> up,
      @ForAll boolean one,
      @ForAll boolean reversed)
      throws IOException {
    List<Boolean> written = new ArrayList<>(up);
    if (reversed) {
      Collections.reverse(written);
    }
    var convention = new SnapshotFile.Convention(one ? 1 : 0, false, reversed);
    Map<String, Long> wanted =
        Map.of(up.stream().map(u -> u ? "u" : "d").collect(Collectors.joining()), 1L);
    for (String gap : List.of("", ",", " ")) {
      assertThat(
              read(
                  written.stream().map(u -> u == one ? "1" : "0").collect(Collectors.joining(gap)),
                  up.size(),
                  convention))
          .isEqualTo(wanted);
    }
    if (up.contains(false)) {
      assertThat(
              read(
                  written.stream().map(u -> u ? "1" : "-1").collect(Collectors.joining(",")),
                  up.size(),
                  convention))
          .isEqualTo(wanted);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,1,1,0/0,1,1 | row 1: it has 4 values, and the model has 3 spins",
        "0,1,1//0,1 | row 3: it has 2 values",
        "011 4/0110 2 | row 2: it has 4 bits",
        "0,1,1/0,2,1 | row 2: value 2 is '2', which is no outcome",
        "0,1,1/0,,1 | row 2: value 2 is '', which",
        "011/0x1 | row 2: value 2 is 'x'",
        "0x1/011 | row 1: value 2 is 'x'",
        "0,1,1/1,-1,1 | row 2: value 2 is -1, and earlier ones are 0",
        "011 0.25 | row 1: the count '0.25'",
        "a,b,c | has no rows"
      })
  void aFaultIsRefusedByItsRow(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n'), 3, QUBITS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
