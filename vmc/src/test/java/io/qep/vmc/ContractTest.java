package io.qep.vmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Lattice;
import io.qep.models.LatticeModel;
import io.qep.models.Operator;
import io.qep.models.ParticleOperator;
import io.qep.models.PauliSum;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Supervisor;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.reference.Exact;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every feature on every family of wavefunctions, against the exact solver. A cell passes, or is
 * refused by name.
 */
class ContractTest {
  private static final VmcSettings QUICK = VmcSettings.defaults().stepSamples(1024).samples(4096);
  private static final PauliSum FIELDS =
      Systems.ring(6, "-0.6 Zi Zj - Xi").plus(PauliSum.parse(6, "0.3 Z0 - 0.2 Z3"));
  private static final PauliSum COMPLEX = FIELDS.plus(PauliSum.parse(6, "0.4 Y1 + 0.3 Y2 Z3"));
  private static final PauliSum MAGNET = LatticeModel.j1j2(Lattice.ring(8), 1, 0.3).hamiltonian();
  private static final PauliSum SMALL_MAGNET =
      LatticeModel.heisenberg(Lattice.ring(6), 1).hamiltonian();

  /** What a family has none of. */
  private enum Lacks {
    NOISE,
    /** Its means are integrals, whose error bar is twice the way that the optimizer has left. */
    SAMPLED_MEANS,
    CHECKPOINTS,
    JOBS
  }

  /**
   * One family on a system that suits it.
   *
   * @param strong a term that is far larger than any other
   * @param operators the first is the cost, and all are measured
   * @param shape a word of the name that its states must have
   */
  private record Cell<O extends Operator<O>>(
      String name,
      Function<VmcSettings, Solver<O>> solver,
      Solver<O> exact,
      O hamiltonian,
      O strong,
      List<O> operators,
      String shape,
      Set<Lacks> lacks) {
    State<O> settle(VmcSettings settings, long seed) {
      return solver.apply(settings).settle(hamiltonian, seed);
    }

    State<O> truth() {
      return exact.settle(hamiltonian);
    }

    void assertEnergy(State<O> state) {
      double known = truth().energy().mean();
      assertThat(state.energy().mean())
          .isCloseTo(known, within(3e-4 * Math.abs(known) + 4.5 * state.energy().error()));
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static Cell<PauliSum> spins(
      String name,
      Function<VmcSettings, Solver<PauliSum>> solver,
      PauliSum hamiltonian,
      String shape,
      Lacks... lacks) {
    int spins = hamiltonian.sites();
    List<PauliSum> operators =
        Stream.of("Z0 Z1", "Z0 Z2", "X1 X3 + Z1 Z2")
            .map(text -> PauliSum.parse(spins, text))
            .toList();
    return new Cell<>(
        name,
        solver,
        Exact.spins().level(name.equals("level") ? 1 : 0),
        hamiltonian,
        PauliSum.parse(
            spins,
            hamiltonian.equals(MAGNET) || hamiltonian.equals(SMALL_MAGNET)
                ? "200 (X4 X5 + Y4 Y5 + Z4 Z5)"
                : "-30 X5"),
        operators,
        shape,
        Set.of(lacks));
  }

  static Stream<Cell<?>> families() {
    ParticleOperator springs =
        ParticleOperator.parse(2, "p0^2/2 + p1^2/2 + r0^2 + 0.7 r1^2 - 0.5 r0 r1 + 0.3 r0");
    return Stream.of(
        spins(
            "rbm",
            s -> Vmc.rbm(s).escalation(RbmSolver.Escalation.NEVER),
            FIELDS,
            "real RBM",
            Lacks.JOBS),
        spins(
            "complex rbm",
            s -> Vmc.rbm(s).escalation(RbmSolver.Escalation.NEVER),
            COMPLEX,
            "complex RBM",
            Lacks.JOBS),
        spins(
            "nd4j",
            s -> Vmc.rbm(s.backend(VmcSettings.Backend.ND4J).chains(128)).hiddenUnits(8),
            FIELDS,
            "real RBM",
            Lacks.JOBS),
        spins("sum", s -> Vmc.rbm(s).moves(RbmSolver.Moves.SUM), FIELDS, "", Lacks.values()),
        spins(
            "level",
            s -> Vmc.rbm(s).escalation(RbmSolver.Escalation.NEVER).level(1),
            FIELDS,
            "",
            Lacks.CHECKPOINTS,
            Lacks.JOBS),
        spins("dmrg", Vmc::rbm, MAGNET, "DMRG", Lacks.NOISE, Lacks.JOBS),
        spins(
            "pilot",
            s -> Vmc.rbm(s).escalation(RbmSolver.Escalation.ALWAYS),
            MAGNET,
            "Jastrow",
            Lacks.JOBS),
        spins(
            "rbm of plaquettes",
            s -> Vmc.rbm(s).escalation(RbmSolver.Escalation.NEVER),
            Systems.toricCode(2, 2, 0.3, 0.35),
            "of their products",
            Lacks.JOBS),
        spins(
            "framed",
            s -> Vmc.rbm(s).escalation(RbmSolver.Escalation.NEVER).frame(RbmSolver.Frame.FOUND),
            Disguises.rotation(6, new Random(1)).apply(FIELDS),
            "real RBM",
            Lacks.JOBS),
        spins("pfaffian", Vmc::projected, COMPLEX, "complex Pfaffian"),
        spins("projected", Vmc::projected, MAGNET, "projected pair product"),
        spins(
            "own",
            s -> Vmc.spins(new PairsAndUnits(3, false), s),
            FIELDS,
            "PairsAndUnits",
            Lacks.JOBS),
        spins(
            "own, complex and projected",
            s -> Vmc.projected(new PairsAndUnits(1, true), s),
            SMALL_MAGNET,
            "projected"),
        new Cell<>(
            "gaussian",
            Vmc::gaussian,
            Exact.oscillators(),
            springs,
            ParticleOperator.parse(2, "4000 r1^2"),
            Stream.of("r0^2", "r0", "r0^4 + r0 r1")
                .map(text -> ParticleOperator.parse(2, text))
                .toList(),
            "Gaussian",
            Set.of(Lacks.JOBS, Lacks.SAMPLED_MEANS)));
  }

  /** Within 4.5 errors, and a share of the whole for what the ansatz lacks. */
  private static void assertAgrees(Measurement found, Measurement known, double share) {
    for (int k = 0; k < known.size(); k++) {
      assertThat(found.means()[k])
          .isCloseTo(
              known.means()[k],
              within(4.5 * found.estimate(k).error() + share * Vectors.norm(known.means())));
    }
    assertThat(found.warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("families")
  <O extends Operator<O>> void energyMeansAndResponseAreRightWithNoWarning(Cell<O> cell) {
    State<O> state = cell.settle(QUICK, 1);
    cell.assertEnergy(state);
    assertThat(state.warnings()).isEmpty();
    assertThat(state.ansatz().orElse("")).contains(cell.shape);
    Measurement means = state.measure(cell.operators);
    assertAgrees(means, cell.truth().measure(cell.operators), 0.005);
    assertThat(means.estimate(0).error() == 0).isEqualTo(cell.lacks.contains(Lacks.NOISE));
    O cost = cell.operators.get(0);
    Measurement slopes = cell.truth().response(cost, cell.operators);
    assertAgrees(state.response(cost, cell.operators), slopes, 0.02);
    State<O> rough = state.rough();
    if (!rough.equals(state)) {
      assertAgrees(rough.response(cost, cell.operators), slopes, 0.02);
    }
  }

  /**
   * Two errors cover 94% of the values. Of 60 independent ones, under 49 are covered once in 3,000
   * trials. The mean square of their deviations, in errors, is under 0.3 only if those are too
   * large.
   */
  @ParameterizedTest
  @MethodSource("families")
  @Tag("long")
  <O extends Operator<O>> void twoErrorsCoverTheExactMeans(Cell<O> cell) {
    double[] known = cell.truth().measure(cell.operators).means();
    List<Measurement> all =
        Parallel.map(20, seed -> cell.settle(QUICK, 100 + seed).measure(cell.operators));
    if (cell.lacks.contains(Lacks.NOISE)) {
      all.forEach(found -> assertThat(found.means()).containsExactly(known, within(2e-3)));
      return;
    }
    double[] deviations =
        all.stream()
            .flatMapToDouble(
                found ->
                    IntStream.range(0, 3)
                        .mapToDouble(
                            k -> (found.means()[k] - known[k]) / found.estimate(k).error()))
            .toArray();
    if (cell.lacks.contains(Lacks.SAMPLED_MEANS)) {
      assertThat(Arrays.stream(deviations).map(Math::abs).boxed())
          .allSatisfy(z -> assertThat(z).isCloseTo(0.5, within(0.1)));
      return;
    }
    assertThat(Arrays.stream(deviations).filter(z -> Math.abs(z) <= 2).count())
        .isGreaterThanOrEqualTo(49);
    assertThat(Vectors.dot(deviations, deviations) / deviations.length).isGreaterThan(0.3);
  }

  /**
   * One strong term makes the other gaps small beside the energy scale, and the observable is a
   * difference whose response vanishes, so that only noise is left.
   */
  @ParameterizedTest
  @MethodSource("families")
  <O extends Operator<O>> void aResponseThatIsLostInItsNoiseSaysSo(Cell<O> cell) {
    O hamiltonian = cell.hamiltonian.plus(cell.strong);
    O cost = cell.operators.get(0);
    List<O> parts = cell.operators.subList(1, 3);
    double[] slopes = cell.exact.settle(hamiltonian).response(cost, parts).means();
    O difference = parts.get(0).times(slopes[1]).plus(parts.get(1).times(-slopes[0]));
    Measurement response =
        cell.solver
            .apply(QUICK.samples(256).stepSamples(256))
            .settle(hamiltonian, 2)
            .response(cost, List.of(difference));

    assertThat(
            response.warnings().stream()
                .anyMatch(warning -> warning.kind().equals("noisy response")))
        .isEqualTo(!cell.lacks.contains(Lacks.NOISE));
  }

  @SuppressWarnings("unchecked")
  private static <T extends Serializable> T copy(T value) {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
      out.flush();
      return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  /** Collects checkpoints, and runs jobs on copies that have been through a stream of bytes. */
  private static final class Recorder implements Supervisor {
    final List<Snapshot> checkpoints = Collections.synchronizedList(new ArrayList<>());
    final Set<String> stages = ConcurrentHashMap.newKeySet();
    int jobs;
    int last;

    @Override
    public void stage(String name) {
      stages.add(name);
    }

    @Override
    public void checkpoint(Supplier<Snapshot> state) {
      checkpoints.add(state.get());
    }

    @Override
    public void lastCheckpoint(Supplier<Snapshot> state) {
      last++;
      checkpoint(state);
    }

    @Override
    public <T extends Serializable> Optional<List<T>> run(List<? extends Job<T>> all) {
      jobs += all.size();
      return Optional.of(all.stream().map(job -> copy(copy(job).run())).toList());
    }
  }

  @ParameterizedTest
  @MethodSource("families")
  <O extends Operator<O>> void aSearchGoesOnFromItsCheckpointAndItsJobsMayRunElsewhere(
      Cell<O> cell) {
    var recorder = new Recorder();
    Solver<O> solver = cell.solver.apply(QUICK);
    State<O> supervised = solver.supervised(recorder).settle(cell.hamiltonian, 3);
    assertThat(recorder.stages).isNotEmpty();
    assertThat(recorder.jobs == 0).isEqualTo(cell.lacks.contains(Lacks.JOBS));
    assertThat(solver.offers(Capability.SNAPSHOTS))
        .isEqualTo(!cell.lacks.contains(Lacks.CHECKPOINTS));
    if (cell.lacks.contains(Lacks.CHECKPOINTS)) {
      return;
    }
    State<O> resumed =
        solver.settle(
            cell.hamiltonian, recorder.checkpoints.get(recorder.checkpoints.size() / 2), 3);
    cell.assertEnergy(resumed);
    if (!cell.lacks.contains(Lacks.JOBS)) {
      assertThat(resumed.energy()).isEqualTo(supervised.energy());
    }
    assertThat(solver.restore(cell.hamiltonian, supervised.stored().orElseThrow(), 3).ansatz())
        .isEqualTo(supervised.ansatz());
  }

  /** No search meets this tolerance or ends on a plateau, so only the clock can end it. */
  @ParameterizedTest
  @MethodSource("families")
  <O extends Operator<O>> void whenTheTimeIsUpThereIsAnAnswerAWarningAndACheckpoint(Cell<O> cell) {
    var recorder = new Recorder();
    VmcSettings endless =
        QUICK.tolerance(1e-300).patience(10_000).maxSteps(Integer.MAX_VALUE).time(0.05);
    State<O> state = cell.solver.apply(endless).supervised(recorder).settle(cell.hamiltonian, 4);
    assertThat(state.energy().mean())
        .isGreaterThan(cell.truth().energy().mean() - 5 * state.energy().error() - 1e-6);
    if (state.plan().stream()
            .anyMatch(row -> row.ansatz().equals("dmrg") && row.outcome().equals("answered"))
        && state.warnings().isEmpty()) {
      cell.assertEnergy(state); // Its sweeps were done in time.
      return;
    }
    assertThat(state.warnings()).extracting(Warning::kind).contains("not converged");
    if (!cell.lacks.contains(Lacks.CHECKPOINTS)) {
      assertThat(recorder.last).isOne();
      cell.assertEnergy(
          cell.solver
              .apply(QUICK)
              .settle(
                  cell.hamiltonian, recorder.checkpoints.get(recorder.checkpoints.size() - 1), 4));
    }
  }

  @ParameterizedTest
  @MethodSource("families")
  <O extends Operator<O>> void anInterruptEndsTheSearch(Cell<O> cell) {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> cell.settle(QUICK, 5).energy())
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
