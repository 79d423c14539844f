package io.qep.vmc.internal.projected;

import static io.qep.samplers.Chains.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.numerics.Vectors;
import io.qep.vmc.PairsAndUnits;
import io.qep.vmc.ProjectedSolver;
import io.qep.vmc.Systems;
import io.qep.vmc.Vmc;
import io.qep.vmc.VmcSettings;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.state.VmcState;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** What the first configuration of an orbit gives, against each sample evaluated for itself. */
class OrbitsTest {
  private static final VmcSettings BRIEF =
      VmcSettings.defaults().maxSteps(1).samples(64).stepSamples(64).budget(0);

  /** φ is even, odd, without a parity, without pairs, and a user's complex one. */
  private static final List<ProjectedSpace> SPACES =
      List.of(
          space(Vmc.projected(BRIEF), magnet(Lattice.square(4, 3, true))),
          space(Vmc.projected(BRIEF), magnet(Lattice.chain(10, true))),
          space(Vmc.projected(BRIEF).waveVector(1), magnet(Lattice.chain(8, true))),
          space(Vmc.projected(BRIEF), Systems.isingRing(7, 1.5)),
          space(Vmc.projected(new PairsAndUnits(1, true), BRIEF), magnet(Lattice.chain(6, true))));

  private static PauliSum magnet(Lattice lattice) {
    return LatticeModel.j1j2(lattice, 1, 0.3).hamiltonian();
  }

  private static ProjectedSpace space(ProjectedSolver solver, PauliSum hamiltonian) {
    var state = (VmcState<?, ?>) solver.settle(hamiltonian, 1);
    return ((ProjectedAnsatz) state.problem().ansatz()).space();
  }

  /** In any sector, as it is or widened for a nudge, on random parameters and samples. */
  private record Setting(
      ProjectedAnsatz ansatz,
      ProjectedWavefunction state,
      List<PauliSum> operators,
      double[] samples) {
    static Setting of(long seed) {
      var random = new Random(seed);
      ProjectedSpace space = SPACES.get(random.nextInt(SPACES.size()));
      List<ProjectedSpace.Label> labels = space.labels();
      ProjectedAnsatz ansatz =
          space.projected(
              labels.get(random.nextInt(labels.size())), space.group(), random.nextInt(1, 3));
      PauliSum hamiltonian = space.system().hamiltonian();
      String cost = List.of("0 Z0", "Z0 Z1", "Z0 + Z3").get(random.nextInt(3));
      PauliSum nudged = hamiltonian.plus(PauliSum.parse(hamiltonian.sites(), cost));
      ansatz = random.nextBoolean() ? ansatz.widenedFor(nudged) : ansatz;
      double[] parameters = random.doubles(ansatz.projection().size(), -0.3, 0.3).toArray();
      return new Setting(
          ansatz,
          ansatz.at(parameters),
          List.of(hamiltonian, nudged),
          ansatz.projection().sampler().configurations(LANES, Seeds.stream(seed)));
    }

    LocalTerms compiled() {
      return ansatz.compile(operators, List.of());
    }

    /** ψ/√q, and that times each local value and O · a direction. All are finite on a node. */
    double[] products(LocalTerms compiled) {
      ProjectedTile tile = state.on(samples, compiled, true);
      int parts = state.parts();
      double[] locals = new double[3 * parts * LANES];
      tile.localValues(compiled, locals);
      double[] change = new double[parts * LANES];
      tile.jvp(new Random(1).doubles(state.parameters().length, -0.1, 0.1).toArray(), change);
      System.arraycopy(change, 0, locals, 2 * change.length, change.length);
      double[] log = tile.logModulus();
      return IntStream.range(0, locals.length + 2 * LANES)
          .mapToDouble(
              k -> {
                int l = k % LANES;
                double size = Math.exp(log[l] - tile.logGuide()[l]);
                return k < locals.length
                    ? size * size * locals[k]
                    : size * Math.cos(log[LANES + l] - (k - locals.length) / LANES * Math.PI / 2);
              })
          .toArray();
    }
  }

  @Property(seed = "1", tries = 120)
  void amplitudesLocalValuesAndDerivativesAreThoseOfEachSample(@ForAll long seed) {
    Setting setting = Setting.of(seed);
    LocalTerms shared = setting.compiled();
    assertThat(shared.orbits().serve(setting.state.projection())).isTrue();
    double[] expected =
        setting.products(
            LocalTerms.of(setting.operators, setting.ansatz.space().sector(), Orbits.NONE));
    double[] found = setting.products(shared);
    assertThat(found).containsExactly(expected, within(1e-4 * (1 + Vectors.norm(expected))));
    assertThat(setting.products(shared)).as("from the table").containsExactly(found);
  }

  @Property(seed = "2", tries = 60)
  void anImageOfTheFirstConfigurationIsAnImageOfTheSample(@ForAll long seed) {
    Setting setting = Setting.of(seed);
    Orbits orbits = setting.compiled().orbits();
    byte[] sample = GuideChains.bytes(setting.samples)[0];
    Image symmetry = orbits.first(sample).symmetry();
    double[][] shares =
        Arrays.stream(setting.state.images().terms(new byte[][] {sample, symmetry.of(sample)}))
            .map(setting.state.projection()::shares)
            .toArray(double[][]::new);
    for (int k = 0; k < shares[0].length; k++) {
      assertThat(shares[0][orbits.place(k, symmetry)]).isCloseTo(shares[1][k], within(1e-2));
    }
  }

  @Test
  void aSectorKnowsHowManyConfigurationsItHas() {
    for (ProjectedSpace space : SPACES) {
      Sector sector = space.sector();
      long count =
          LongStream.range(0, 1L << sector.spins())
              .filter(bits -> sector.contains(BitSet.valueOf(new long[] {bits})))
              .count();
      assertThat(sector.size()).isCloseTo((double) count, within(1e-6));
    }
  }

  /**
   * The balanced bracelets of 10 beads, with the two colours exchangeable, are 13 (OEIS A006840).
   */
  @Test
  void aRingOfTenHasAsManyOrbitsAsThereAreBracelets() {
    ProjectedSpace space = SPACES.get(1);
    ProjectedAnsatz ansatz = space.projected(space.labels().get(0), space.group(), 1);
    Orbits orbits = ansatz.compile(space.system().hamiltonian()).orbits();
    assertThat(
            IntStream.range(0, 1 << 10)
                .filter(bits -> Integer.bitCount(bits) == 5)
                .mapToLong(
                    bits -> {
                      byte[] spins = new byte[10];
                      IntStream.range(0, 10)
                          .forEach(i -> spins[i] = (byte) (1 - 2 * (bits >> i & 1)));
                      return orbits.first(spins).number();
                    })
                .distinct())
        .hasSize(13);
  }
}
