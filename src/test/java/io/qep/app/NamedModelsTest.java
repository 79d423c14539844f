package io.qep.app;

import static io.qep.app.Outcome.qep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tilted tori, cylinders, and the models past plain exchange, against what is known of them. */
class NamedModelsTest {
  @TempDir Path folder;

  private Path file(String model, String more) throws IOException {
    return Files.writeString(folder.resolve("named.yaml"), "model: {" + model + "}\n" + more);
  }

  private JsonNode ground(String model) throws IOException {
    return qep("ground", file(model, "solver: exact"), "--json").json();
  }

  private double energy(String model) throws IOException {
    return ground(model).at("/energy/mean").asDouble();
  }

  /**
   * A dimer has −3. A tetrahedron has 2 S(S + 1) − 6, and the smallest pyrochlore torus is two of
   * them. Equal couplings of N spins have 2 S(S + 1) − 3N/2, and the triangular torus of 7 is such.
   * Each stabilizer gives minus its weight. Two spins have −Jz − 2√(J² + D²).
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kind: j1-j2, lattice: {kind: shastry-sutherland, size: 4, periodic: true}, J1: 0.5, J2: 1 | -24",
        "kind: j1-j2, lattice: {kind: shastry-sutherland, periods: [[2, 2], [-2, 2]]}, J1: 0.4, J2: 1 | -12",
        "kind: heisenberg, lattice: {kind: pyrochlore, size: 1, periodic: true, double_bonds: true} | -12",
        "kind: heisenberg, lattice: {kind: square, size: [2, 3]}, alpha: 0 | -9",
        "kind: heisenberg, lattice: {kind: triangular, periods: [[3, 1], [-1, 2]]} | -9",
        "kind: ising, lattice: {size: 3}, alpha: 2, h: 0 | -2.25",
        "kind: ising, lattice: {size: 3}, alpha: 2, h: 0, J: [1, 8, 1] | -4",
        "kind: xyz, lattice: {size: 2}, Jx: 1, Jy: 2, Jz: 4 | -7",
        "kind: xyz, lattice: {size: 1}, hx: 2, hy: 3, hz: 6 | -7",
        "kind: xxz, lattice: {size: 2}, J: 3, Dz: 4 | -11",
        "kind: heisenberg, lattice: {size: 2}, J: 3, Dx: [4] | -13",
        "kind: heisenberg, lattice: {size: 2, edges: [[1, 0]]}, J: 0, Dy: 1, terms: [Z0 X1 - X0 Z1, Z0] | -1",
        "kind: toric-code, lattice: {size: [2, 3], periodic: true}, Js: 2 | -18",
        "kind: toric-code, lattice: {periods: [[2, 1], [-1, 2]]} | -10",
        "kind: toric-code, lattice: {size: 2, periodic: [true, false]}, Js: [1, 2, 3, -4] | -14",
        "kind: toric-code, lattice: {size: 2, periodic: true}, Js: [1, 2, 3, -4] | -12",
        "kind: toric-code, lattice: {size: 2}, Jp: {each: -2} | -12"
      })
  void smallSystemsHaveTheirClosedForms(String model, double energy) throws IOException {
    assertThat(energy(model)).isCloseTo(energy, within(1e-7));
  }

  /** Published energies per site, for spins ½. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kind: square, periods: [[3, 1], [-1, 3]] | 10 | -0.730007",
        "kind: triangular, periods: [[4, 2], [2, 4]] | 12 | -0.610330"
      })
  void tiltedClustersHaveTheirPublishedEnergies(String lattice, int sites, double perSite)
      throws IOException {
    assertThat(energy("kind: heisenberg, lattice: {" + lattice + "}") / (4 * sites))
        .isCloseTo(perSite, within(1e-5));
  }

  /** It is known to six decimals per site, for spins ½. */
  @Test
  @Tag("long")
  void theShurikenTorusOfTwentyFourSitesHasItsPublishedEnergy() throws IOException {
    assertThat(energy("kind: heisenberg, lattice: {kind: shuriken, size: 2, periodic: true}"))
        .isCloseTo(-43.039584, within(96 * 5e-7));
  }

  /**
   * Without vortices, E is minus the sum of the singular values of the hopping between the
   * sublattices. On two rows, each k round the cylinder gives √(4 |Jz + Jx exp(ik)|² + Jy²). The
   * Majoranas are periodic or antiperiodic, and those at the open sides take up their parity.
   */
  @ParameterizedTest
  @CsvSource({"4, 0.3, 0.4, 1", "3, 1, 0.7, 0.5", "4, 1, 1, 1"})
  void aKitaevCylinderHasTheEnergyOfFreeMajoranas(int columns, double jx, double jy, double jz)
      throws IOException {
    double[] sectors = new double[2];
    for (int m = 0; m < 2 * columns; m++) {
      double k = Math.PI * m / columns;
      sectors[m % 2] -= Math.hypot(2 * Math.hypot(jz + jx * Math.cos(k), jx * Math.sin(k)), jy);
    }
    assertThat(
            energy(
                "kind: kitaev, lattice: {size: [2, %s], periodic: [false, true]}, Jx: %s, Jy: %s, Jz: %s"
                    .formatted(columns, jx, jy, jz)))
        .isCloseTo(Math.min(sectors[0], sectors[1]), within(1e-7));
  }

  /** E = −Σ |1 + exp(ik₁) + exp(ik₂)| without vortices, and antiperiodic along one axis. */
  @Test
  void theKitaevTorusOfEighteenSitesHasTheEnergyOfFreeMajoranas() throws IOException {
    double sum = 0;
    for (int m = 0; m < 9; m++) {
      double x = Math.PI * (2 * (m % 3) + 1) / 3;
      double y = Math.PI * 2 * Math.floorDiv(m, 3) / 3;
      sum -= Math.hypot(1 + Math.cos(x) + Math.cos(y), Math.sin(x) + Math.sin(y));
    }
    assertThat(energy("kind: kitaev, lattice: {size: 3, periodic: true}"))
        .isCloseTo(sum, within(1e-7));
  }

  @Test
  void theToricCodeInAFieldIsTheIsingModelOfItsPlaquettes() throws IOException {
    String torus = "lattice: {kind: square, size: [2, 3], periodic: true, double_bonds: true}";
    assertThat(energy("kind: toric-code, hx: 0.3, " + torus))
        .isCloseTo(energy("kind: ising, J: 0.3, " + torus) - 6, within(1e-8));
  }

  /** Seven fermions on a ring fill the levels 4 cos k below zero, and see the twist as a flux. */
  @Test
  void aTwistedXyRingIsFreeFermionsInAFlux() throws IOException {
    double filled =
        IntStream.rangeClosed(-3, 3)
            .mapToDouble(m -> -4 * Math.cos((2 * Math.PI * m + Math.PI / 3) / 14))
            .sum();
    assertThat(energy("kind: xxz, lattice: {kind: ring, size: 14}, J: -1, Jz: 0, twist: pi/3"))
        .isCloseTo(filled, within(1e-8));
  }

  /** With every bond turned by φ, a period of n steps along the axes gathers a twist of nφ. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kind: ring, size: 8 | 2.4",
        "kind: ring, size: 2, double_bonds: true | 0.6",
        "kind: square, size: [3, 4], periodic: [false, true] | 1.2",
        "kind: square, size: [2, 5], periodic: true, double_bonds: true | [0.6, 1.5]",
        "kind: square, periods: [[3, 1], [-1, 3]] | [1.2, 0.6]"
      })
  void aUniformDzIsATwistInAnotherGauge(String lattice, String twist) throws IOException {
    String model = "kind: xxz, Jz: 0.7, lattice: {" + lattice + "}, ";
    String turned = "J: " + Math.cos(0.3) + ", Dz: ";
    assertThat(energy(model + turned + -Math.sin(0.3)))
        .isCloseTo(energy(model + "twist: " + twist), within(1e-8));
    assertThat(energy(model + turned + Math.sin(0.3) + ", twist: " + twist))
        .isCloseTo(energy(model + "J: 1"), within(1e-8));
  }

  /**
   * The dimers of the Majumdar–Ghosh ring can absorb a twist, if all its bonds take their share.
   */
  @Test
  void aTwistActsOnNextNeighboursAndOnDistantPairsAlike() throws IOException {
    String ring = "lattice: {kind: ring, size: 8}, twist: 1.1, ";
    assertThat(energy(ring + "kind: j1-j2")).isCloseTo(-12, within(1e-8));
    assertThat(energy(ring + "kind: heisenberg, alpha: 2, reach: 2"))
        .isCloseTo(energy(ring + "kind: j1-j2, J2: 0.25"), within(1e-8));
  }

  /** A Néel state has S = N at (π, π). Within 1.5 spacings a site of a square has 8 others. */
  @Test
  void structureFactorsAndDistancesGoRoundATiltedTorus() throws IOException {
    List<Double> outputs =
        ground(
                "kind: ising, lattice: {kind: square, periods: [[3, 1], [-1, 3]]}, J: -1, h: 0, terms: [-Z0], outputs: [structure(Z, 1, 1), structure(Z, 0.6, 0.2), each(ZZ, 1.5)]")
            .get("outputs")
            .findValues("mean")
            .stream()
            .map(value -> Math.rint(1e6 * value.asDouble()) / 1e6 + 0.0)
            .toList();
    assertThat(outputs.subList(0, 2)).containsExactly(10.0, 0.0);
    assertThat(outputs.subList(2, outputs.size()))
        .hasSize(40)
        .filteredOn(value -> value == -1)
        .hasSize(20);
  }

  @Test
  void everyLinearConstantIsAWeightThatARunStoresAndResumes() throws IOException {
    Path file =
        file(
            "kind: xxz, lattice: {kind: square, periods: [[2, 1], [-2, 2]], periodic: [true, false]}, twist: pi/3, alpha: 3, Dz: 0.2, hz: {each: 0.1}, outputs: [mean(ZZ)]",
            "solver: exact\ncost: mse\ndata: {examples: [{x: [], y: [0]}]}\ntraining: {epochs: 1}");
    assertThat(qep("gradient", file, "--json").json().get("gradient").fieldNames())
        .toIterable()
        .containsExactly("J", "Jz", "Dz", "hz0", "hz1", "hz2", "hz3", "hz4", "hz5");
    Path run = folder.resolve("run");
    qep("train", file, "--out", run).succeeded();
    qep("train", file, "--out", run, "--resume", "--set=training.epochs=2").succeeded();
    assertThat(qep("ground", run.resolve("experiment.yaml"), "--json").json().get("energy"))
        .isEqualTo(qep("ground", file, "--json").json().get("energy"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lattice: {kind: square, periods: [[2, 1], [4, 2]]} | lattice.periods | no cell",
        "lattice: {kind: square, periods: [3, 1]} | lattice.periods | [[3, 1], [-1, 3]]",
        "lattice: {kind: square, periods: [[3, 0.5], [1, 3]]} | lattice.periods | whole number",
        "lattice: {kind: square, periods: [[3, 1], [-1, 3]], size: 3} | lattice.periods | leave out",
        "lattice: {kind: square, periods: [[1000, 1], [-1, 1000]]} | lattice | 1000001",
        "lattice: {kind: square, periods: [[2000000000, 1], [1, 0]]} | lattice.periods | up to 1000",
        "lattice: {kind: pyrochlore, size: 2000000000} | lattice | from 1 to 1000000 sites",
        "lattice: {kind: ladder, periods: [[4]]} | lattice.periods | ladder",
        "lattice: {kind: cubic, size: 3, periodic: [true, false]} | lattice.periodic | 3 axes",
        "lattice: {kind: square, size: 3, periodic: [true, maybe]} | lattice.periodic[1] | maybe",
        "lattice: {kind: shastry-sutherland, size: 5, periodic: true} | lattice | even, not 5",
        "kind: kitaev, lattice: {kind: square, size: 2} | lattice.kind | honeycomb",
        "kind: toric-code, lattice: {size: [1, 3], periodic: true} | lattice | at least 2 cells",
        "kind: toric-code, lattice: {periods: [[2, 1], [-1, 2]], periodic: false} | lattice | open side",
        "kind: toric-code, lattice: {size: 2, periodic: true}, Js: [1, 2] | Js | 4 cells",
        "lattice: {size: 4}, twist: 1 | twist | periodic axis",
        "lattice: {kind: square, size: 3, periodic: true}, twist: 1 | twist | so 2 here",
        "lattice: {kind: ring, size: 4}, twist: pi/0 | twist | radians",
        "lattice: {kind: ring, size: 4}, twist: 1, hx: 1 | hx | does not conserve",
        "lattice: {kind: ring, size: 4}, twist: 1, Dy: 1 | Dy | does not conserve",
        "lattice: {kind: ring, size: 2}, twist: 1 | twist | model.lattice.double_bonds: true",
        "kind: xyz, lattice: {kind: ring, size: 4}, twist: 1 | twist | unknown key",
        "lattice: {size: 4}, alpha: -1 | alpha | at least 0",
        "lattice: {size: 100000}, alpha: 1 | alpha | terms",
        "lattice: {size: 2, edges: [[0, 1]]}, alpha: 1 | alpha | graph",
        "lattice: {kind: ring, size: 2, double_bonds: true}, alpha: 1 | alpha | double bonds",
        "kind: ising, lattice: {size: 4}, reach: 2 | reach | needs model.alpha"
      })
  void badModelsAreRefusedWithTheirPlaceAndCause(String model, String key, String cause)
      throws IOException {
    qep("ground", file(model, "")).refused("named.yaml, line 1", "model." + key, cause);
  }
}
