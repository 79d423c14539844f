package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.qep.app.internal.io.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What people type and save is read as they meant it, or refused with its cause. */
class MisreadTest {
  private static final Path CASES = Path.of("..", "cases", "misread").toAbsolutePath();

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** A file of the cases, or rows with a / between them. */
  private Path input(String given) throws IOException {
    return given.contains("/") ? file("input.txt", given.replace('/', '\n')) : CASES.resolve(given);
  }

  private static List<Double> means(JsonNode outputs) {
    return outputs.findValues("mean").stream().map(JsonNode::asDouble).toList();
  }

  private static double energy(Outcome ground) throws IOException {
    return ground.json().at("/energy/mean").asDouble();
  }

  private Outcome atoms(String positions) throws IOException {
    return qep(
        "ground",
        CASES.resolve("rydberg.yaml"),
        "--json",
        "--set=model.positions=" + input(positions));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "positions-good.csv",
        "positions-id-column.csv",
        "positions-decimal-comma.txt",
        "positions.xlsx",
        "positions-pandas-noindex.csv",
        "positions-transposed.npy",
        "0,0 0,0/5,5 0,25/11,25 -1,5/0,5 6,125",
        "# atom positions/0 0/5.5 0.25 # moved/11.25 -1.5/0.5 6.125",
        "spacing,5.5/y,x/um,um/0,0/0.25,5.5/-1.5,11.25/6.125,0.5",
        "\"x\" \"y\"/\"1\" 0 0/\"2\" 5.5 0.25/\"3\" 11.25 -1.5/\"4\" 0.5 6.125",
        "#,x,y/1,0,0/2,5.5,0.25/3,11.25,-1.5/4,0.5,6.125",
        "x,y,filled/0,0,1/5.5,0.25,1/3,3,0/11.25,-1.5,1/0.5,6.125,1"
      })
  void positionsAreFourAtomsInAPlane(String given) throws IOException {
    Outcome ground = atoms(given);
    assertThat(energy(ground)).isCloseTo(-36.414385, within(1e-6));
    assertThat(ground.err()).contains("4 atoms in 2 dimensions, 1 bond");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          positions-012.csv               | whether its first row is an atom
          positions-first-row-dropped.csv | row 1, column 1: '5.5um' is not a finite number. Write it without its unit
          0,0,0/1,5.5,0.25/2,11,3         | whether its first column is a coordinate
          0,5.5,11/1,2,4                  | whether its rows or its columns are the atoms
          x,y/0,0,0,0/5,5,0,25            | it has 4 cells, but the header has 2
          a,b,c/0,0,1/5,5,1/7,0,0         | which of its columns a, b, c
          x_um,x_nm,y/0,0,1/5,5000,1      | which of x_um, x_nm
          ,x,y/1,0,0/0,5,5                | out of order
          0,0,origin/5,5/7,7              | row 1, column 3: 'origin'
          0 micron 0 micron/5 5/7 7/9 9   | 'micron' is not
          x,detuning/0,15/6,12            | whether its column detuning is a coordinate
          atom,r/1,0/2,6/4,14             | whether its column atom is a coordinate
          x (um),y (nm)/0,0/6,500         | in um and nm
          0,0,0/5,5,1/7,9,2               | whether its last column
          n,x,y/a,0,0/b,6,0/mean,3,0      | is no atom
          x,y/,0/5,5/7,7                  | row 2, column x: the cell is empty
          ,0/5,5/7,7                      | row 1, column 1: the cell is empty
          x,y/about 0,0/5,5/7,7           | row 2, column x: 'about 0' is not
          name,x,y/A,,/B,5,5/C,7,7        | row 2, column x: the cell is empty
          x;y/0,5;0/5.5;1/7;7             | '5.5' has another decimal mark
          x,y/0,0/5,/7,7                  | row 3, column y: the cell is empty
          A,0,0/B,,/C,7,7                 | row 2, column 2: the cell is empty
          """)
  void positionsThatAreUnclearAreRefused(String given, String cause) throws IOException {
    atoms(given).refused(cause);
  }

  @Test
  void wholeNumbersUnderUnitsAreNoDecimalCommas() throws IOException {
    assertThat(atoms("x (um),y (um)/0,0/6,5").succeeded().err())
        .contains("2 atoms in 2 dimensions");
  }

  private Outcome fit(String snapshots) throws IOException {
    return qep(
        "fit",
        CASES.resolve("fit.yaml"),
        "--json",
        "--out",
        folder.resolve("run"),
        "--set=data.snapshots=" + input(snapshots));
  }

  /** Spin 0 is 1 in 109 of them. With r for 1 it is then up, and with up: 0 down. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "counts-good.json",
        "nested.json",
        "hex.json",
        "series_vc.csv",
        "savetxt_count.txt",
        "netket3d.npy",
        "snapshots-columns-reversed.csv",
        "rg.txt"
      })
  void snapshotsAreTheSameThreeHundred(String given) throws IOException {
    Outcome fit = fit(given);
    assertThat(fit.err()).contains("300 snapshots of 4 spins");
    assertThat(fit.json().at("/weights/h/mean").asDouble()).isCloseTo(1.132, within(5e-4));
    assertThat(fit.json().at("/weights/h/error").asDouble()).isCloseTo(0.089, within(5e-4));
    assertThat(fit.json().at("/examples/0/data/0/mean").asDouble())
        .isCloseTo((given.equals("rg.txt") ? -1 : 1) * (1 - 2 * 109 / 300.0), within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          counts-truncated.json                     | line 1, character 62: not valid JSON: it ends too early
          {"0101": 4,/ "0101": 2}                   | not valid JSON: Duplicate
          [{"0101": 4},/ {"0000": 2}]               | a list of 2 results
          {"a": {"counts": {"0101": 4}},/ "b": {"counts": {"0000": 2}}} | which of its keys
          {"0x1f":/ 4}                              | it has 5 bits
          0101 4/0000                               | row 2: the count ''
          state,proportion/0101,0.5/0000,0.5        | lacks the number of shots
          q0,q1,q2,q3/about 1,0,0,0/0,0,0,0         | row 2: value 1 is 'about 1'
          pre,post/1111,0101/1111,0000              | what its column post holds
          q7,q6,q5,q4/0,1,0,1                       | which spins its columns
          basis,bits,count/Z,0101,3/X,0000,4        | other bases than Z
          gege/gggg                                 | whether an e is an excited atom
          grgg/0101                                 | row 2: value 1 is 0, and earlier ones are g
          """)
  void snapshotsThatAreFaultyAreRefused(String given, String cause) throws IOException {
    fit(given).refused(cause);
  }

  private Outcome fields(String lattice, String key, String given) throws IOException {
    return qep(
        "export",
        file("e.yaml", "model: {kind: ising, J: 0, h: 0, lattice: " + lattice + "}"),
        "--set=model." + key + "=" + input(given));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          6 | b | b_series.csv                  | 0.5 1.25 -1.5 2.75 0.25 1.5
          6 | b | b_de.csv                      | 0.5 1.25 -1.5 2.75 0.25 1.5
          4 | b | ramp.txt                      | 1.0 2.0 3.0
          3 | b | b/0,5/1,25/2,75               | 0.5 1.25 2.75
          3 | b | 0 0.5/1 1.25/2 2.75           | 0.5 1.25 2.75
          3 | b | 0/0.5/1.25/2.0                | 0.5 1.25 2.0
          5 | b | 1, 2, 3,/4, 5                 | 1.0 2.0 3.0 4.0 5.0
          2 | b | site;b/0;1.200,5/1;1,500      | 1200.5 1.5
          2 | b | "1,200.5"/1.500               | 1200.5 1.5
          3 | b | b3,b1,b2/7,5,6                | 5.0 6.0 7.0
          3 | J | u,v,J/3,2,5/1,2,4             | 4.0 5.0
          3 | J | ,a,b,c/a,0,4,0/b,4,0,5/c,0,5,0 | 4.0 5.0
          3 | J | J12,J01/5,4                   | 4.0 5.0
          3 | J | i,j,J/2,1,5/0,1,4             | 4.0 5.0
          3 | J | ,0,1,2/0,0,4,0/1,4,0,5/2,0,5,0 | 4.0 5.0
          """)
  void fieldsGoToTheirSitesAndBonds(int sites, String key, String given, String wanted)
      throws IOException {
    assertThat(
            fields("{size: " + sites + "}", key, given)
                .json()
                .get("terms")
                .findValues("coefficient"))
        .map(value -> String.valueOf(-value.asDouble()))
        .containsExactly(wanted.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {size: 3}                    | 0,5/1,25/2,75        | counts the rows, or its commas are decimal marks
          {size: 6}                    | 0 0.5/1 1.25/2 2.75  | whether its first column counts the rows
          {size: 6}                    | site,b/0,1/1,2/2,3   | has 3 values, and there are 6 sites
          {size: 3}                    | site,b/0,1/1,2/5,3   | it has values for site 0, site 1, site 5
          {size: 3}                    | site/0/1/2           | no column of values
          {size: 2}                    | site;b/0;1,5/1;1.500 | '1.500' has another decimal mark
          {size: 2}                    | b/1,500/2,250        | whether the comma in '1,500'
          {size: 3}                    | ion,b/2,1/0,2/1,3    | whether ion gives the order
          {size: 3}                    | q5,q3,q4/1,2,3       | it has values for q5
          {size: 4}                    | field,err/1,0.1/2,0.1 | which of its columns field, err
          {size: 3}                    | 0/1/2/3              | has 4 values
          {kind: square, size: [2, 3]} | 4 1/5 2/6 3          | may be transposed
          """)
  void fieldsThatAreUnclearAreRefused(String lattice, String given, String cause)
      throws IOException {
    fields(lattice, "b", given).refused(cause);
  }

  /** J12 and J21 are then not one bond. */
  @Test
  void bondsMayBeNumberedInTurn() throws IOException {
    List<String> numbers = IntStream.rangeClosed(1, 21).mapToObj(k -> "" + k).toList();
    String rows = "J" + String.join(",J", numbers) + "/" + String.join(",", numbers);
    assertThat(fields("{size: 22}", "J", rows).json().get("terms").findValues("coefficient"))
        .map(value -> "" + -value.asInt())
        .isEqualTo(numbers);
  }

  @Test
  void meansGoByTheNamesOfTheirOutputs() throws IOException {
    String text =
        "model: {kind: ising, lattice: {size: 3}, b: {each: 0}, outputs: [Z0, Z1]}\nsolver: exact\ndata: {examples: [{y: '%s'}]}";
    JsonNode fit =
        Json.parse(
            new Definition(text.formatted(input("means-header-swapped.csv"))).fitWeights(),
            "",
            JsonNode.class);
    assertThat(means(fit.at("/examples/0/data"))).containsExactly(0.5, 0.1);
    qep("fit", file("e.yaml", text.formatted(input("Z1,Z2/0.1,0.5"))))
        .refused("values for Z1, Z2, and those for Z0, Z1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Z0_err,Z1_err,Z0,Z1/0.02,0.03,0.5,0.1        | input.txt    |
          site,mean,error/0,0.5,0.02/1,0.1,0.03        | input.txt    |
          Z0,Z1,dZ0,dZ1/0.5,0.1,0.02,0.03              | input.txt    | gives the means themselves
          Z0,Z1/0.5,0.1                                | [0.02, 0.03] | has no names
          """)
  void anErrorStaysWithItsMean(String means, String errors, String cause) throws IOException {
    input(means);
    Path file =
        file(
            "e.yaml",
            "model: {kind: ising, lattice: {size: 2}, b: {each: 0}, outputs: [Z1, Z0]}\nsolver: exact\ndata: {examples: [{y: input.txt, error: "
                + errors
                + "}]}");
    Outcome fit = qep("fit", file, "--json", "--out", folder.resolve("run"));
    if (cause != null) {
      fit.refused(cause);
      return;
    }
    JsonNode data = fit.json().at("/examples/0/data");
    assertThat(means(data)).containsExactly(0.1, 0.5);
    assertThat(data.findValues("error")).map(JsonNode::asDouble).containsExactly(0.03, 0.02);
  }

  @Test
  void indicesAndRoundedVectorsMeanWhatATextbookMeans() throws IOException {
    assertThat(energy(qep("ground", CASES.resolve("sum-i-plus-1.yaml"), "--json")))
        .isCloseTo(-7.727407, within(1e-6));
    List<Double> outputs =
        means(qep("ground", CASES.resolve("sum-i-brackets.yaml"), "--json").json().get("outputs"));
    assertThat(outputs)
        .map(mean -> Math.round(1e6 * mean))
        .containsExactly(992252L, 992252L, 643951L, 643951L);
    Outcome cell = qep("ground", CASES.resolve("cell-087.yaml"), "--json");
    assertThat(energy(cell)).isCloseTo(-13.821408, within(1e-6));
    assertThat(cell.err()).contains("9 sites in 2 dimensions, 27 bonds");
    qep("ground", CASES.resolve("cell-087.yaml"), "--set=model.lattice.vectors[1][1]=0.9")
        .refused("model.lattice.tolerance");
  }

  /** A singlet has −3 for each bond. */
  @Test
  void aRingOfTwoHasOneBondAndANoteUnlessItsKeyIsSet() throws IOException {
    Path ring =
        file(
            "e.yaml",
            "model: {kind: heisenberg, lattice: {kind: ring, size: 2}, outputs: [each(ZZ), sum(Zi Zi+1)]}\nsolver: exact");
    Outcome single = qep("ground", ring, "--json");
    assertThat(energy(single)).isCloseTo(-3, within(1e-9));
    assertThat(single.err()).contains("double_bonds");
    Outcome doubled = qep("ground", ring, "--json", "--set=model.lattice.double_bonds=true");
    assertThat(energy(doubled)).isCloseTo(-6, within(1e-9));
    assertThat(means(doubled.json().get("outputs"))).map(Math::round).containsExactly(-1L, -2L);
    assertThat(doubled.err() + qep("ground", ring, "--set=model.lattice.double_bonds=false").err())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "dmrg, wave_vector=1",
    "dmrg, spin_flip=odd",
    "mean-field, representation=B1",
    "qmc, magnetization=2"
  })
  void aKeyThatChoosesTheStateIsNeverPassedOver(String solver, String key) throws IOException {
    Path ring =
        file(
            "e.yaml",
            "model: {kind: ising, lattice: {kind: ring, size: 4}}\nsolver: {samples: 4096, kind: "
                + solver
                + "}");
    qep("ground", ring, "--set=solver." + key).refused("picks another state", solver + " cannot");
    qep("ground", ring, "--set=solver." + key.replaceFirst("=.*", "=auto")).succeeded();
  }

  @Test
  void aWorkbooksMoneyIsNumbersAndItsLaterSheetsAreNamed() throws IOException {
    List<String> formats =
        List.of(
            "#,##0.00\\ _D_M_-", "_-* #,##0\\ _z_ł_-", "0.0 \"d\"", "dd.mm.yyyy", "hh:mm:ss.00");
    try (var out = Files.newOutputStream(folder.resolve("book.xlsx"));
        var book = new org.dhatim.fastexcel.Workbook(out, "qep", null)) {
      book.newWorksheet("cover").value(0, 0, "Prices");
      var sheet = book.newWorksheet("prices");
      for (int column = 0; column <= formats.size(); column++) {
        sheet.value(0, column, "c" + column);
        for (int row = 1; row <= 8; row++) {
          sheet.value(row, column, 100 + 1.25 * row);
          sheet.style(row, column).format(formats.get(column % formats.size())).set();
        }
      }
    }
    Path file =
        file(
            "e.yaml",
            "model: {hidden: [1]}\nsolver: mean-field\ntraining: {epochs: 1}\ndata: {train: book.xlsx, target: c5}");
    qep("train", file, "--out", folder.resolve("run")).refused("cover, prices", "data.sheet");
    assertThat(
            qep("train", file, "--out", folder.resolve("run"), "--json", "--set=data.sheet=prices")
                .json()
                .get("features"))
        .map(JsonNode::asText)
        .containsExactly("c0", "c1", "c2");
  }
}
