package io.qep.vmc.internal.frame;

import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Entanglement;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.OutOfSectorException;
import io.qep.vmc.internal.core.Purity;
import io.qep.vmc.state.LocalEstimator;
import io.qep.vmc.state.LogPsi;
import io.qep.vmc.state.VariationalState;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A state that was found in a frame, as the user sees it: every operator goes through the frame.
 * What cannot do so is answered by a second state of the same Hamiltonian, which is then sought in
 * the basis as written, and checked against this one.
 */
public final class FramedState implements VariationalState<PauliSum> {
  /** Up to so many spins, samples are drawn from the whole vector. */
  private static final int MOST_WRITTEN_OUT = 20;

  /**
   * What it needs of its solver.
   *
   * @param written settles a Hamiltonian with no frame
   * @param samples those of a measurement
   * @param allowance the share of the energy by which a second state may be higher
   */
  public record Origin(
      Function<PauliSum, State<PauliSum>> written, int samples, double allowance, long seed) {}

  private final Frame frame;
  private final PauliSum hamiltonian;
  private final State<PauliSum> inner;
  private final Origin origin;
  private @Nullable List<Warning> hidden;
  private @Nullable State<PauliSum> second;
  private @Nullable ZBasis basis;

  /** For the Hamiltonian as it was written, and the state of its image. */
  public FramedState(Frame frame, PauliSum hamiltonian, State<PauliSum> inner, Origin origin) {
    this.frame = frame;
    this.hamiltonian = hamiltonian;
    this.inner = inner;
    this.origin = origin;
  }

  /** The state of the image, if it is a fair start in another frame. */
  public Optional<State<PauliSum>> startIn(Frame other) {
    return other.isNear(frame) ? Optional.of(inner) : Optional.empty();
  }

  private List<PauliSum> images(List<PauliSum> operators) {
    return operators.stream().map(frame::apply).toList();
  }

  private boolean affords(List<PauliSum> operators) {
    return operators.stream().allMatch(frame::affords);
  }

  private boolean holds(List<PauliSum> operators) {
    return operators.stream().allMatch(frame::holds);
  }

  private State<PauliSum> second() {
    if (second == null) {
      second = origin.written().apply(hamiltonian);
    }
    return second;
  }

  private List<Warning> doubtsOfSecond() {
    Estimate own = energy();
    Estimate other = second().energy();
    if (other.mean() - own.mean()
        <= 3 * Math.hypot(own.error(), other.error()) + origin.allowance() * Math.abs(own.mean())) {
      return second().warnings();
    }
    return List.of(
        Warning.of(
            "outside the frame",
            "this result cannot be had in the state's frame, so it is from a state in the basis as written. That has the energy %s and not %s, so the result may be wrong. Check with the Exact solver",
            other,
            own));
  }

  /** For an answer that can carry no warning. */
  private State<PauliSum> faithfulSecond() {
    if (doubtsOfSecond().stream().anyMatch(doubt -> !warnings().contains(doubt))) {
      throw new BadInputException(
          "samples, shots and log ψ are in the Z basis, and this state was found in another frame, where "
              + frame
              + ". The best state in the Z basis is in doubt, with the energy "
              + second().energy()
              + " against "
              + energy()
              + ". To take it all the same, use RbmSolver.Frame.Z");
    }
    return second();
  }

  /** A state may refuse a cost that breaks a conservation law which it has in this frame alone. */
  private <T> T either(boolean possible, Supplier<T> here, Supplier<T> outside) {
    if (!possible) {
      return outside.get();
    }
    try {
      return here.get();
    } catch (OutOfSectorException e) {
      return outside.get();
    }
  }

  @Override
  public Measurement measure(List<PauliSum> observables) {
    return measure(observables, 1);
  }

  @Override
  public Measurement measure(List<PauliSum> observables, int times) {
    return affords(observables)
        ? inner.measure(images(observables), times)
        : second().measure(observables, times).withWarnings(doubtsOfSecond());
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    if (!frame.holds(cost) || !affords(observables)) {
      return second().nudge(cost, betas, observables).stream()
          .map(
              side ->
                  new Nudged<>(
                      side.beta(),
                      side.state(),
                      side.shifts().withWarnings(doubtsOfSecond()),
                      side.energyShift()))
          .toList();
    }
    return inner.nudge(frame.apply(cost), betas, images(observables)).stream()
        .map(
            side ->
                new Nudged<>(
                    side.beta(),
                    new FramedState(
                        frame, hamiltonian.plus(cost.times(side.beta())), side.state(), origin),
                    side.shifts(),
                    side.energyShift()))
        .toList();
  }

  /** Terms that turn a tapered spin over answer only to their like. */
  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    return either(
        frame.holds(cost) ? affords(observables) : frame.affords(cost) && holds(observables),
        () -> inner.response(frame.apply(cost), images(observables)),
        () -> second().response(cost, observables).withWarnings(doubtsOfSecond()));
  }

  @Override
  public List<Response> responses(List<PauliSum> sources, List<PauliSum> observables) {
    return either(
        holds(sources) && affords(observables),
        () -> inner.responses(images(sources), images(observables)),
        () ->
            second().responses(sources, observables).stream()
                .map(
                    found ->
                        new Response(
                            found.slopes().withWarnings(doubtsOfSecond()), found.susceptibility()))
                .toList());
  }

  @Override
  public List<Measurement> slopes(List<PauliSum> sources, List<PauliSum> observables) {
    return either(
        holds(sources) && affords(observables),
        () -> inner.slopes(images(sources), images(observables)),
        () -> sources.stream().map(source -> response(source, observables)).toList());
  }

  @Override
  public Optional<Measurement> approximateResponses(
      List<PauliSum> sources, List<PauliSum> observables) {
    return holds(sources) && affords(observables)
        ? inner.approximateResponses(images(sources), images(observables))
        : Optional.empty();
  }

  @Override
  public State<PauliSum> rough() {
    State<PauliSum> rough = inner.rough();
    return rough.equals(inner) ? this : new FramedState(frame, hamiltonian, rough, origin);
  }

  /** Rotations of single spins change no entropy. */
  @Override
  public Measurement renyi2(int... sites) {
    if (frame.circuit().isNone()) {
      return inner.renyi2(sites);
    }
    if (Require.region(sites, frame.spins()).length % frame.spins() == 0) {
      return Measurement.exact(0);
    }
    VariationalState<PauliSum> sampled = VariationalState.of(inner);
    var swap = new CircuitSwap(frame.circuit(), sites, sampled::logPsi);
    return Purity.entropy(sampled.estimate(2, List.of(swap))).withWarnings(warnings());
  }

  @Override
  public Entanglement entanglement(int... sites) {
    return frame.circuit().isNone()
        ? inner.entanglement(sites)
        : VariationalState.super.entanglement(sites);
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    return frame.spins() > Amplitudes.MOST_SPINS
        ? Optional.empty()
        : inner.amplitudes().map(vector -> FullVector.leaving(frame, vector));
  }

  private synchronized ZBasis basis() {
    if (basis == null) {
      basis =
          frame.keepsZ()
              ? new ZBasis.Relabelled(frame.axes(), VariationalState.of(inner))
              : frame.spins() <= MOST_WRITTEN_OUT
                  ? new ZBasis.WrittenOut(
                      amplitudes().orElseThrow(), origin.samples(), Seeds.stream(origin.seed(), -7))
                  : new ZBasis.Relabelled(
                      Axes.written(frame.spins()), VariationalState.of(faithfulSecond()));
    }
    return basis;
  }

  @Override
  public double[][] sample(int count) {
    Require.samples(count, frame.spins());
    return basis().sample(count);
  }

  @Override
  public LogPsi logPsi(double[][] configurations) {
    return basis().logPsi(configurations);
  }

  @Override
  public Measurement estimate(int replicas, List<LocalEstimator> estimators) {
    return basis().estimate(replicas, estimators);
  }

  /**
   * A string's outcomes are those of its image only if that is one string, and diagonal as it is.
   */
  @Override
  public Detector detector(List<PauliSum> observables) {
    boolean diagonal =
        observables.stream()
            .flatMap(sum -> sum.terms().stream())
            .allMatch(term -> term.string().isDiagonal());
    return frame.keepsZ() && diagonal
        ? inner.detector(images(observables))
        : faithfulSecond().detector(observables);
  }

  @Override
  public List<Warning> warnings() {
    if (hidden == null) {
      hidden = frame.hidesDegeneracy(hamiltonian) ? List.of(Diagnostics.DEGENERATE) : List.of();
    }
    return Stream.concat(inner.warnings().stream(), hidden.stream()).distinct().toList();
  }

  @Override
  public Optional<Snapshot> snapshot() {
    return inner.snapshot().map(own -> new SavedFrame(frame, own).snapshot());
  }

  @Override
  public Optional<Snapshot> stored() {
    return inner.stored().map(own -> new SavedFrame(frame, own).snapshot());
  }

  @Override
  public Optional<String> frame() {
    return Optional.of(frame.toString());
  }

  @Override
  public Estimate energy() {
    return inner.energy();
  }

  @Override
  public double variance() {
    return inner.variance();
  }

  @Override
  public List<Step> steps() {
    return inner.steps();
  }

  @Override
  public Optional<String> ansatz() {
    return inner.ansatz();
  }

  @Override
  public List<Candidate> plan() {
    return inner.plan();
  }

  @Override
  public Map<String, Object> sector() {
    return inner.sector();
  }

  @Override
  public Map<String, Number> figures() {
    return inner.figures();
  }
}
