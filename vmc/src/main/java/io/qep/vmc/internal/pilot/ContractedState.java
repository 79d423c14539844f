package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.Charge;
import io.qep.internal.mps.Schmidt;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.CentralDifference;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Entanglement;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.spin.SpinAnsatz;
import io.qep.vmc.internal.state.SampledState;
import io.qep.vmc.internal.state.VmcState;
import io.qep.vmc.state.LocalEstimator;
import io.qep.vmc.state.LogPsi;
import io.qep.vmc.state.VariationalState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A pilot that has converged, and so is DMRG's answer. Its means and their shifts come by
 * contraction, without noise, and the discarded weight is their limit. Shots and estimators sample
 * it exactly. So do the means of one that has stopped short, at an accuracy of its energy.
 */
public final class ContractedState extends SampledState<PauliSum>
    implements VariationalState<PauliSum> {
  private static final String KIND = "DMRG, with ";

  /** The least share of the usual weight that the sweeps of a response cut off. */
  private static final double FINEST = 1e-5;

  private static final int MOST_TRIALS = 4;

  private final VmcState<PauliSum, ConnectedElements> sampled;
  private final PilotAnsatz ansatz;
  private final Pilot pilot;
  private final boolean converged;
  private List<Step> steps = List.of();

  /** From the same pilot as a wavefunction with chains, whose factor is 1. */
  public ContractedState(VmcState<PauliSum, ConnectedElements> sampled) {
    this(
        sampled,
        ((PilotAnsatz) sampled.problem().ansatz()).pilot().discarded()
            <= Sweeps.enough(sampled.tuning()));
  }

  private ContractedState(VmcState<PauliSum, ConnectedElements> sampled, boolean converged) {
    this.converged = converged;
    this.sampled = sampled;
    ansatz = (PilotAnsatz) sampled.problem().ansatz();
    pilot = ansatz.pilot();
  }

  ContractedState after(List<Step> search) {
    steps = List.copyOf(search);
    return this;
  }

  public static boolean isIn(Snapshot stored) {
    return stored.shape().startsWith(KIND);
  }

  public VmcState<PauliSum, ConnectedElements> sampled() {
    return sampled;
  }

  @Override
  protected Quality assess() {
    return new Quality(
        Estimate.exact(pilot.energy()),
        pilot.chain().variance(pilot.state(), pilot.energy()),
        doubts("the state"));
  }

  private List<Warning> doubts(String name) {
    return Stream.concat(
            sampled.problem().doubts().stream(),
            ansatz.highVariance(name, 0, sampled.problem(), sampled.tuning()).stream())
        .toList();
  }

  @Override
  public Map<String, Number> figures() {
    Map<String, Number> figures = new LinkedHashMap<>();
    if (sampled.tuning().isPrecise()) {
      figures.put("pilot_energy", pilot.energy());
      figures.put("energy_bias", sampled.problem().bias(variance()));
      figures.put("bond_dimension", pilot.state().bondDimension());
      figures.put("truncation_error", pilot.discarded());
    }
    return figures;
  }

  @Override
  public List<Step> steps() {
    return steps;
  }

  @Override
  public Optional<String> ansatz() {
    return Optional.of(
        KIND + (converged ? "means" : "its energy") + " by contraction: " + ansatz.pilotShape());
  }

  @Override
  public Optional<Snapshot> snapshot() {
    return sampled.snapshot();
  }

  @Override
  public Optional<Snapshot> stored() {
    return ansatz()
        .map(
            name ->
                new Snapshot(
                    name, ansatz.stored(sampled.wavefunction().parameters()).parameters()));
  }

  @Override
  public Measurement measure(List<PauliSum> observables) {
    observables.forEach(operator -> SpinAnsatz.requireSites(operator, ansatz.space().spins()));
    return converged
        ? Measurement.exact(pilot.chain().means(pilot.state(), observables))
        : sampled.measure(observables);
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    if (!converged) {
      return sampled.nudge(cost, betas, observables);
    }
    Arrays.stream(betas).forEach(beta -> Require.finite("beta", beta));
    sampled.tuning().begin("nudged state");
    PilotAnsatz wide = ansatz.widenedFor(cost);
    PauliSum hamiltonian = pilot.chain().hamiltonian();
    return nudged(
        betas,
        Parallel.map(betas.length, k -> wide.follow(hamiltonian.plus(cost.times(betas[k])))),
        observables);
  }

  private List<Nudged<PauliSum>> nudged(
      double[] betas, List<Pilot> pilots, List<PauliSum> observables) {
    Measurement before = measure(observables).times(-1);
    List<Nudged<PauliSum>> results = new ArrayList<>();
    for (Pilot moved : pilots) {
      PilotAnsatz own = ansatz.with(moved);
      var state =
          new ContractedState(
              VmcState.of(
                  sampled.problem().nudged(moved.chain().hamiltonian(), own),
                  sampled.tuning(),
                  own.bare(),
                  sampled.nextSeed()),
              true);
      results.add(
          new Nudged<>(
              betas[results.size()],
              state,
              state.measure(observables).plus(before).withWarnings(state.doubts("a nudged state")),
              Measurement.exact(moved.energy() - pilot.energy())));
    }
    return results;
  }

  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    return converged
        ? respond(ansatz.symmetrized(cost, observables), observables).slopes()
        : sampled.response(cost, observables);
  }

  @Override
  public List<Response> responses(List<PauliSum> sources, List<PauliSum> observables) {
    return converged
        ? sources.stream().map(source -> respond(source, observables)).toList()
        : sampled.responses(sources, observables);
  }

  /**
   * By central differences at β and β/2, extrapolated to 0. How far those two differ is the error,
   * which holds both what is not linear and what the sweeps have cut off.
   */
  private Response respond(PauliSum cost, List<PauliSum> observables) {
    sampled.tuning().begin("nudged state");
    PilotAnsatz wide = ansatz.widenedFor(cost);
    double typical = sampled.typicalResponse(cost, observables);
    PilotAnsatz.Sides far = wide.sides(cost, 2 * ansatz.wantedDistance());
    Response found = extrapolated(wide, far, cost, observables);
    // Past a crossing of levels, sweeps may or may not leave the state that they were to follow.
    for (int trial = 1;
        trial < MOST_TRIALS && Diagnostics.noisiness(found.slopes(), typical) > 0.2;
        trial++) {
      far = wide.sidesAt(cost, far.beta() / 8, 1);
      found = extrapolated(wide, far, cost, observables);
    }
    return new Response(sampled.judged(found.slopes(), cost, observables), found.susceptibility());
  }

  private Response extrapolated(
      PilotAnsatz wide, PilotAnsatz.Sides given, PauliSum cost, List<PauliSum> observables) {
    PilotAnsatz.Sides far = given;
    // What is cut off must stay as small beside a short distance as it is beside the usual one.
    double fineness =
        Math.max(FINEST, Math.min(1, Math.pow(far.distance() / ansatz.wantedDistance(), 2)));
    if (fineness < 0.25) {
      far = wide.sidesAt(cost, far.beta(), fineness / 4);
    }
    Measurement near = slopes(wide.sidesAt(cost, far.beta() / 2, fineness / 4), observables);
    double[] change = near.plus(slopes(far, observables).times(-1)).means();
    double[][] offsets = {change.clone(), change.clone()};
    Vectors.scale(1.0 / 3 + 1, offsets[0]);
    Vectors.scale(1.0 / 3 - 1, offsets[1]);
    Measurement all = near.scattered(offsets);
    return new Response(all.slice(1, all.size()), Optional.of(all.estimate(0)));
  }

  /** The fidelity susceptibility, and then the slopes. */
  private Measurement slopes(PilotAnsatz.Sides sides, List<PauliSum> observables) {
    Pilot plus = sides.pilots().get(0);
    double fidelity = plus.state().fidelity(sides.pilots().get(1).state());
    Measurement slopes =
        CentralDifference.of(
                nudged(new double[] {sides.beta(), -sides.beta()}, sides.pilots(), observables))
            .slopes();
    double susceptibility = Math.max(0, 1 - fidelity) / (4 * sides.beta() * sides.beta());
    return Measurement.exact(
            DoubleStream.concat(DoubleStream.of(susceptibility), Arrays.stream(slopes.means()))
                .toArray())
        .withWarnings(slopes.warnings());
  }

  @Override
  public Optional<Measurement> approximateResponses(
      List<PauliSum> sources, List<PauliSum> observables) {
    return sampled.approximateResponses(sources, observables);
  }

  @Override
  public Map<String, Object> sector() {
    return pilot.state().charge() == Charge.MAGNETIZATION
        ? Map.of("magnetization", pilot.state().sites() - 2 * pilot.state().total())
        : Map.of();
  }

  @Override
  public Entanglement entanglement(int... sites) {
    return converged
        ? Schmidt.of(pilot.state(), pilot.chain().order(), sites)
        : sampled.entanglement(sites);
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    return sampled.amplitudes();
  }

  @Override
  public double[][] sample(int count) {
    return sampled.sample(count);
  }

  @Override
  public LogPsi logPsi(double[][] configurations) {
    return sampled.logPsi(configurations);
  }

  @Override
  public Measurement estimate(int replicas, List<LocalEstimator> estimators) {
    return sampled.estimate(replicas, estimators);
  }

  @Override
  public Detector detector(List<PauliSum> observables) {
    return ansatz.detector(this, sampled.chains(), observables);
  }
}
