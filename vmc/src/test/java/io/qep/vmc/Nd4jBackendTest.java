package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.ParticleOperator;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.models.solver.State;
import io.qep.models.testing.FreshJvm;
import io.qep.numerics.ConjugateGradient;
import io.qep.numerics.Device;
import io.qep.numerics.LinearMap;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import io.qep.samplers.Chains;
import io.qep.samplers.ContinuousChains.Proposal;
import io.qep.vmc.internal.core.StepMatrix;
import io.qep.vmc.internal.core.Tile;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.gaussian.GaussianAnsatz;
import io.qep.vmc.internal.gaussian.GaussianStart;
import io.qep.vmc.internal.nd4j.DeviceBatch;
import io.qep.vmc.internal.nd4j.Nd4jAnsatz;
import io.qep.vmc.internal.rbm.RbmAnsatz;
import io.qep.vmc.internal.rbm.RbmTileTest.Machine;
import io.qep.vmc.internal.state.Descent;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.bytedeco.javacpp.Pointer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.profiler.OpProfiler;
import org.nd4j.linalg.profiler.ProfilerConfig;

/** With -Pcuda, these run on the GPU. */
@Tag("nd4j")
class Nd4jBackendTest {
  private static final ParticleOperator PARTICLES =
      ParticleOperator.parse(2, "p0^2/2 + p1^2/4 + (r0 - 1)^2 + 0.4 (r0 - r1)^2 + r1^2/2");

  private static VmcSettings arrays(VmcSettings settings) {
    return settings.backend(VmcSettings.Backend.ND4J).chains(512);
  }

  /** Every operation of a tile, against the vector kernels. */
  private static <C> void assertAlike(
      Wavefunction<C> twin, double[] configurations, C operators, C hamiltonian, boolean single) {
    Wavefunction<C> host = twin.host();
    Tile<C> array = twin.on(configurations);
    var random = new Random(1);
    double[] direction = random.doubles(host.parameters().length, -1, 1).toArray();
    host.project(direction);
    int width = host.parts() * Chains.LANES;
    double[] value = random.doubles(width).toArray();
    double[] weights = random.doubles(Chains.LANES).toArray();
    List<BiConsumer<Tile<C>, double[]>> operations =
        List.of(
            (tile, out) -> System.arraycopy(tile.logModulus(), 0, out, 0, Chains.LANES),
            (tile, out) -> tile.localValues(operators, out),
            (tile, out) -> tile.jvp(direction, out),
            (tile, out) -> tile.vjp(value, out),
            (tile, out) -> tile.stiffness(hamiltonian, weights, 0.3).addProduct(direction, out));
    int[] sizes = {width, 2 * width, width, direction.length, direction.length};
    for (int k = 0; k < sizes.length; k++) {
      double[] expected = new double[sizes[k]];
      double[] found = expected.clone();
      operations.get(k).accept(host.on(configurations), expected);
      operations.get(k).accept(array, found);
      if (k > 2) {
        host.project(expected);
        host.project(found);
      }
      assertThat(found)
          .as("operation " + k)
          .containsExactly(expected, within((single ? 3e-5 : 1e-11) * Vectors.norm(expected)));
    }
  }

  @ParameterizedTest
  @CsvSource({"false,false,false", "true,false,true", "false,true,true", "true,true,false"})
  void anRbmHasTheValuesOfTheVectorKernels(boolean pairs, boolean complex, boolean single) {
    Machine machine = Machine.random(3, 7, pairs, complex, false);
    List<PauliSum> hamiltonian = List.of(machine.hamiltonian());
    RbmAnsatz ansatz = machine.ansatz();
    assertAlike(
        Nd4jAnsatz.ofSpins(ansatz, new DeviceBatch(Device.of(single), Chains.LANES))
            .at(machine.parameters()),
        machine.tile().configurations(),
        ansatz.compile(hamiltonian, hamiltonian),
        ansatz.compile(machine.hamiltonian()),
        single);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void soHasAGaussian(boolean single) {
    var start = new GaussianStart(PARTICLES);
    GaussianAnsatz ansatz = start.ansatz(Proposal.MALA, 30);
    assertAlike(
        Nd4jAnsatz.ofParticles(ansatz, new DeviceBatch(Device.of(single), Chains.LANES))
            .at(start.parameters(ansatz)),
        new Random(2).doubles(2 * Chains.LANES, -1, 2).toArray(),
        List.of(PARTICLES, ParticleOperator.parse(2, "r0^3 r1 - 2 + p1^2")),
        List.of(PARTICLES),
        single);
  }

  /** A gradient of 4,096 samples is within 4.5 errors by chance in all but one of 1,000 seeds. */
  @ParameterizedTest
  @CsvSource({
    "-Z0 Z1 - Z1 Z2 - X0 - X1 - 0.8 X2 + 0.3 Z0, true",
    "-Z0 Z1 - Z1 Z2 - X0 - X1 - X2 + 0.4 Y0 Z2 + 0.2 Z1, false",
    "X0 X1 + Y0 Y1 + X1 X2 + Y1 Y2 + 0.5 Z0 Z1 - 0.3 Z2, false"
  })
  void energyAndResponseAreThoseOfExactDiagonalization(String text, boolean single) {
    PauliSum hamiltonian = PauliSum.parse(3, text);
    List<PauliSum> z = List.of(PauliSum.parse(3, "Z2"));
    State<PauliSum> exact = Exact.spins().settle(hamiltonian);
    var settings =
        arrays(VmcSettings.defaults())
            .at(Effort.PREDICTION)
            .singlePrecision(single)
            .samples(4096)
            .tolerance(1e-4);
    State<PauliSum> state = Vmc.rbm(settings).hiddenUnits(6).settle(hamiltonian);
    GroundStateTest.assertEnergy(state, exact.energy().mean(), 5e-4);
    assertThat(state.response(z.get(0), z).means()[0] / exact.response(z.get(0), z).means()[0])
        .isCloseTo(1, within(0.1));
  }

  /** Only samples of the right density give the mean of a local energy that is not constant. */
  @ParameterizedTest
  @CsvSource({"MALA, true", "METROPOLIS, false"})
  void anAnharmonicGaussianHasItsVariationalEnergy(Proposal proposal, boolean single) {
    // The best Gaussian has ω³ − ω − 3 = 0, and the energy ω/4 + 1/4ω + 3/8ω².
    var settings = arrays(VmcSettings.defaults()).singlePrecision(single).patience(3);
    State<ParticleOperator> state =
        Vmc.gaussian(settings)
            .sampler(proposal)
            .settle(ParticleOperator.parse(1, "p0^2/2 + r0^2/2 + r0^4/2"));
    GroundStateTest.assertAgrees(
        state.energy(), 1.6717 / 4 + 0.25 / 1.6717 + 0.375 / (1.6717 * 1.6717));
  }

  /** With a pair factor and a jump between two wells, which is the most that a sweep has. */
  @ParameterizedTest
  @ValueSource(ints = {8, 32, 130})
  void aSweepAndItsLocalEnergiesTakeAtMostEightyOperationsAndNoScalar(int spins) {
    var posed =
        RbmProblem.of(Systems.ring(spins, "-Zi Zj - 0.5 Xi - 0.001 Zi"), Vmc.rbm().pairs(true));
    assertThat(posed.ansatz().space().sampler().moves()).hasSize(spins + 1);
    var state =
        Nd4jAnsatz.ofSpins(posed.ansatz(), new DeviceBatch(Device.of(false), 256))
            .at(posed.start());
    Chains chains = state.startChains(Seeds.stream(1));
    OpProfiler profiler = OpProfiler.getInstance();
    profiler.reset();
    Nd4j.getExecutioner().setProfilingConfig(ProfilerConfig.builder().stackTrace(true).build());
    try {
      chains.sweep();
      state.on(chains.configurations()).localValues(posed.problem().compiled(), new double[256]);
      assertThat(profiler.getOpCounter().getCount("matmul")).isPositive();
      assertThat(profiler.getInvocationsCount()).isLessThanOrEqualTo(80);
      assertThat(profiler.getClassCounter().getCount("ScalarOp")).isZero();
      Nd4j.zeros(2).addi(1);
      assertThat(profiler.getClassCounter().getCount("ScalarOp")).isOne();
    } finally {
      Nd4j.getExecutioner().setProfilingConfig(ProfilerConfig.builder().build());
    }
  }

  /** A χ² of 31 degrees of freedom passes 70 once in 10,000 times. */
  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "true,true"})
  void blockGibbsSweepsDrawFromTheSquareOfTheWavefunction(boolean pairs, boolean single) {
    var posed =
        RbmProblem.of(
            Systems.ring(5, "-Zi Zj - 0.8 Xi").plus(PauliSum.parse(5, "0.05 Z0")),
            Vmc.rbm().pairs(pairs).hiddenUnits(4));
    double[] parameters = new Random(3).doubles(posed.start().length, -0.3, 0.3).toArray();
    posed.ansatz().at(posed.start()).project(parameters);
    int lanes = 1 << 16;
    var state =
        Nd4jAnsatz.ofSpins(posed.ansatz(), new DeviceBatch(Device.of(single), lanes))
            .at(parameters);
    Chains chains = state.startChains(Seeds.stream(1));
    chains.burnIn(20);
    double[] counts = new double[32];
    for (int lane = 0; lane < lanes; lane++) {
      int down = 0;
      for (int i = 0; i < 5; i++) {
        down |= chains.configurations()[i * lanes + lane] < 0 ? 1 << i : 0;
      }
      counts[down]++;
    }
    double[] psi = state.amplitudes().orElseThrow().real();
    double chi2 = 0;
    for (int down = 0; down < counts.length; down++) {
      double expected = lanes * psi[down] * psi[down] / Vectors.dot(psi, psi);
      chi2 += Math.pow(counts[down] - expected, 2) / expected;
    }
    assertThat(chi2).isLessThan(70);
  }

  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "true,true"})
  void singleFlipsHaveTheValuesOfTheVectorKernels(boolean pairs, boolean single) {
    PauliSum hamiltonian =
        Systems.ring(6, "-Zi Zj - Xi + 0.3 Xi Zj + 0.2 Zi").plus(PauliSum.parse(6, "Z0 Z2 Z3 + 2"));
    var posed = RbmProblem.of(hamiltonian, Vmc.rbm().pairs(pairs).hiddenUnits(5));
    RbmAnsatz ansatz = posed.ansatz();
    double[] parameters = new Random(4).doubles(posed.start().length, -0.5, 0.5).toArray();
    ansatz.at(posed.start()).project(parameters);
    assertAlike(
        Nd4jAnsatz.ofSpins(ansatz, new DeviceBatch(Device.of(single), Chains.LANES)).at(parameters),
        ansatz.space().sampler().scattered(Seeds.stream(1)),
        ansatz.compile(List.of(hamiltonian), List.of(hamiltonian)),
        ansatz.compile(hamiltonian),
        single);
  }

  @ParameterizedTest
  @CsvSource({"false,false,0.2 Zi", "true,false,0 Zi", "true,true,0.1 Zi"})
  void conjugateGradientsOnTheDeviceGiveTheHostsStepAndUploadNothingInAnIteration(
      boolean pairs, boolean single, String field) {
    var posed =
        RbmProblem.of(
            Systems.ring(6, "-Zi Zj - Xi + " + field), Vmc.rbm().pairs(pairs).hiddenUnits(12));
    var state =
        Nd4jAnsatz.ofSpins(posed.ansatz(), new DeviceBatch(Device.of(single), Chains.LANES))
            .at(posed.start());
    var tile = state.on(posed.ansatz().space().sampler().scattered(Seeds.stream(1)));
    double[] weights = new double[Chains.LANES];
    Arrays.fill(weights, 1.0 / weights.length);
    double[] mean = new double[posed.start().length];
    tile.vjp(weights, mean);
    Tile.Metric share = tile.stiffness(posed.problem().compiled(), weights, 0.3);
    LinearMap inverse = state.preconditioner(List.of(tile), new double[][] {weights}, 0.1);
    double[] b = new Random(1).doubles(mean.length).toArray();
    state.project(b);
    var matrix = new StepMatrix(List.of(share), List.of(mean), 2, 0.6, 0.2);
    long[] transfers = new long[2];
    for (int k = 0; k < 2; k++) {
      var limits = new ConjugateGradient(1e-12, 3 + k);
      long before = Device.transfers();
      double[] found = state.solve(matrix, inverse, limits, b).orElseThrow().x();
      transfers[k] = Device.transfers() - before;
      double[] expected =
          limits
              .solve(
                  (x, y) -> {
                    Arrays.fill(y, 0);
                    share.addProduct(x, y);
                    Arrays.setAll(
                        y, i -> 2 * y[i] - 0.6 * Vectors.dot(mean, x) * mean[i] + 0.2 * x[i]);
                    state.project(y);
                  },
                  (x, y) -> {
                    inverse.apply(x, y);
                    state.project(y);
                  },
                  b)
              .x();
      assertThat(found)
          .containsExactly(expected, within((single ? 1e-3 : 1e-9) * Vectors.norm(expected)));
    }
    assertThat(transfers[1] - transfers[0]).isOne();
  }

  @Test
  void whatItLacksIsRefused() {
    RbmSolver solver = Vmc.rbm(arrays(VmcSettings.defaults()));
    assertThatThrownBy(() -> solver.tempering(2).check(Systems.isingRing(4, 1)))
        .hasMessageContaining("VmcSettings.Backend.VECTOR");
    assertThatThrownBy(() -> solver.level(1)).hasMessageContaining("VmcSettings.Backend.VECTOR");
  }

  @Test
  void aTileOfMoreSamplesThanTheMetricNeedsIsKept() {
    var settings =
        arrays(VmcSettings.defaults()).chains(2048).stepSamples(2048).samples(2048).maxSteps(3);
    State<PauliSum> state = Vmc.rbm(settings).hiddenUnits(4).settle(Systems.isingRing(4, 2));
    assertThat(state.energy().mean()).isCloseTo(Systems.isingRingEnergy(4, 1, 2), within(0.1));
  }

  /**
   * In a process whose heap is fixed and touched, and which compiles little, all growth is native.
   * A step makes thousands of arrays, and a leak of 10 kB a step would show.
   */
  @Test
  @Tag("long")
  void memoryOutsideTheHeapStaysFlatOverTwoThousandSteps() throws Exception {
    List<String> flags =
        List.of(
            "-Xms128m",
            "-Xmx128m",
            "-Xmn8m",
            "-XX:+AlwaysPreTouch",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Dorg.bytedeco.javacpp.maxPhysicalBytes=0");
    List<Long> bytes =
        FreshJvm.run(flags, Nd4jBackendTest.class)
            .lines()
            .filter(line -> line.matches("[0-9]+"))
            .map(Long::valueOf)
            .toList();
    System.out.println(
        "resident megabytes every 100 steps: " + bytes.stream().map(size -> size >> 20).toList());
    assertThat(bytes).hasSize(20);
    assertThat(bytes.subList(2, 20)).allMatch(size -> size < bytes.get(1) + (16 << 20));
  }

  public static void main(String[] arguments) {
    var settings =
        arrays(VmcSettings.defaults())
            .chains(64)
            .stepSamples(64)
            .samples(64)
            .iterations(1)
            .patience(2000)
            .tolerance(1e-30)
            .at(Effort.TRAINING);
    PauliSum hamiltonian = Systems.ring(4, "-Zi Zj - Xi + Zi/2").plus(PauliSum.parse(4, "X0 / 3"));
    var posed = RbmProblem.of(hamiltonian, Vmc.rbm().hiddenUnits(2));
    var problem = posed.problem().on(Nd4jAnsatz.ofSpins(posed.ansatz(), settings.deviceBatch()));
    State<PauliSum> state =
        Descent.settle(problem, posed.start(), settings.maxSteps(100).tuning(false), 1);
    int steps = 0;
    for (int round = 1; round <= 20; round++) {
      while (steps < 100 * round) {
        double[] parameters = state.snapshot().orElseThrow().parameters();
        state =
            Descent.settle(
                problem, parameters, settings.maxSteps(100 * round - steps).tuning(false), steps);
        steps += state.steps().size();
      }
      // ND4J frees an array's small native handle only when Java collects the array.
      System.gc();
      System.out.println(Pointer.physicalBytes());
    }
  }

  @Nested
  @Tag("long")
  class GroundStates extends GroundStateTest {
    @Override
    VmcSettings backend(VmcSettings settings) {
      return arrays(settings).chains(1024);
    }
  }

  @Nested
  @Tag("long")
  class Nudges extends NudgingTest {
    @Override
    VmcSettings backend(VmcSettings settings) {
      return arrays(settings);
    }
  }
}
