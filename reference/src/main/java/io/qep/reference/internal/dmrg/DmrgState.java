package io.qep.reference.internal.dmrg;

import io.qep.internal.mps.Mps;
import io.qep.internal.mps.SavedMps;
import io.qep.models.BadInputException;
import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.CentralDifference;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A matrix product state that DMRG has settled. */
public record DmrgState(
    SweepSchedule problem,
    Mps mps,
    double level,
    double discarded,
    List<Warning> history,
    List<Step> steps,
    long seed)
    implements State<PauliSum> {
  /** The largest term of the nudge that stands for β → 0, as a share of the energy scale. */
  private static final double SMALL_NUDGE = 1e-3;

  /** Its energy, its discarded weight, and then its tensors. */
  @Override
  public Optional<Snapshot> stored() {
    DoubleStream tensors = Arrays.stream(new SavedMps(problem.chain(), mps).numbers());
    return Optional.of(
        new Snapshot(
            "a matrix product state",
            DoubleStream.concat(DoubleStream.of(level, discarded), tensors).toArray()));
  }

  /** The state of {@link #stored}. */
  public static DmrgState of(
      DmrgSettings settings, PauliSum hamiltonian, Snapshot stored, long seed) {
    double[] all = stored.parameters();
    var saved = SavedMps.of(Arrays.stream(all).skip(2).toArray(), hamiltonian);
    return new DmrgState(
        new SweepSchedule(settings, saved.chain()),
        saved.state(),
        all[0],
        all[1],
        List.of(),
        List.of(),
        seed);
  }

  @Override
  public Estimate energy() {
    return Estimate.exact(level);
  }

  @Override
  public double variance() {
    return problem.chain().variance(mps, level);
  }

  @Override
  public Map<String, Number> figures() {
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("bond_dimension", mps.bondDimension());
    figures.put("truncation_error", discarded);
    return figures;
  }

  /** The extra spin is projected on Y = +1, which is (1, i)/√2. */
  @Override
  public Optional<Amplitudes> amplitudes() {
    int spins = problem.chain().hamiltonian().sites();
    if (spins > Amplitudes.MOST_SPINS) {
      return Optional.empty();
    }
    double[] all = mps.contracted();
    var amplitudes = new Amplitudes(new double[1 << spins], new double[1 << spins]);
    for (int k = 0; k < 1 << spins; k++) {
      int down = 0;
      for (int position = 0; position < spins; position++) {
        down |= (k >> (spins - 1 - position) & 1) << problem.chain().order().spin(position);
      }
      amplitudes.real()[down] = all[problem.chain().hasExtraSpin() ? 2 * k : k];
      amplitudes.imaginary()[down] = problem.chain().hasExtraSpin() ? -all[2 * k + 1] : 0;
    }
    return Optional.of(amplitudes);
  }

  @Override
  public List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>(history);
    for (Pauli axis : Pauli.values()) {
      if (breaks(axis)) {
        warnings.add(
            new Warning(
                "broken symmetry",
                "the Hamiltonian commutes with the product of all "
                    + axis
                    + " and the state does not, so it is one of several with"
                    + " nearly the same energy, and its outputs are arbitrary. Add a field that splits them"));
        break;
      }
    }
    return warnings;
  }

  /** Whether H commutes with Π of one Pauli matrix, and the state is no eigenstate of that. */
  private boolean breaks(Pauli axis) {
    PauliSum hamiltonian = problem.chain().hamiltonian();
    PauliString parity = PauliString.of(axis, IntStream.range(0, hamiltonian.sites()).toArray());
    return hamiltonian.terms().stream().anyMatch(term -> term.string().size() > 0)
        && hamiltonian.terms().stream().allMatch(term -> term.string().commutesWith(parity))
        && Math.abs(means(List.of(PauliSum.of(hamiltonian.sites(), 1, parity)))[0]) < 1 - 1e-4;
  }

  @Override
  public Measurement measure(List<PauliSum> observables) {
    return Measurement.exact(means(observables));
  }

  private double[] means(List<PauliSum> observables) {
    int spins = problem.chain().hamiltonian().sites();
    for (PauliSum observable : observables) {
      if (observable.sites() != spins) {
        throw new BadInputException(
            observable
                + " is defined on "
                + observable.sites()
                + " spins, and the state has "
                + spins);
      }
    }
    return problem.chain().means(mps, observables);
  }

  /** The state of another Hamiltonian, from this one if their chains are alike. */
  public DmrgState continuedTo(DmrgSettings settings, PauliSum hamiltonian, long nextSeed) {
    return hamiltonian.sites() == problem.chain().hamiltonian().sites()
        ? new SweepSchedule(settings, problem.chain().with(hamiltonian)).from(mps, nextSeed)
        : new SweepSchedule(settings, hamiltonian).fromNothing(nextSeed);
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    return nudge(problem.settings(), cost, betas, observables);
  }

  private List<Nudged<PauliSum>> nudge(
      DmrgSettings settings, PauliSum cost, double[] betas, List<PauliSum> observables) {
    Measurement before = measure(observables).times(-1);
    return Arrays.stream(betas)
        .mapToObj(
            beta -> {
              DmrgState state =
                  continuedTo(
                      settings,
                      problem.chain().hamiltonian().plus(cost.times(Require.finite("beta", beta))),
                      seed);
              Measurement shifts =
                  state.measure(observables).plus(before).withWarnings(state.warnings());
              return new Nudged<>(beta, state, shifts, Measurement.exact(state.level - level));
            })
        .toList();
  }

  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    return respond(cost, observables).slopes();
  }

  @Override
  public List<Response> responses(List<PauliSum> sources, List<PauliSum> observables) {
    return Parallel.map(sources.size(), k -> respond(sources.get(k), observables));
  }

  /** A central difference at a small β, whose two sides must agree. */
  private Response respond(PauliSum cost, List<PauliSum> observables) {
    if (cost.largestCoefficient() == 0) {
      return Response.of(Measurement.exact(new double[observables.size()]), 0);
    }
    double beta = SMALL_NUDGE * problem.chain().scale() / cost.largestCoefficient();
    CentralDifference<PauliSum> sides =
        CentralDifference.of(
            nudge(
                problem.settings().preciseAndSilent(),
                cost,
                new double[] {beta, -beta},
                observables));
    var plus = (DmrgState) sides.plus().state();
    double fidelity =
        plus.problem.chain().fidelity(plus.mps, ((DmrgState) sides.minus().state()).mps);
    return Response.of(
        sides.checkedSlopes(1e-3 * SMALL_NUDGE),
        Math.max(0, -Math.log(fidelity)) / (sides.span() * sides.span()));
  }
}
