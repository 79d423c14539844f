package io.qep.vmc.internal.state;

import io.qep.models.Operator;
import io.qep.models.solver.CentralDifference;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.Batch;
import io.qep.vmc.internal.core.Diagnostics;
import io.qep.vmc.internal.core.LocalValues;
import io.qep.vmc.internal.core.Request;
import io.qep.vmc.state.LogPsi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The limit β → 0 of the nudges of one state, for one source or for a block of them. */
record Responses<O extends Operator<O>, C>(VmcState<O, C> free) {
  /**
   * Rounding would swamp a vanishing nudge, and a central difference has five digits at this
   * multiple.
   */
  private static final double SINGLE_PRECISION_NUDGE = 1000;

  /** The most states of a block. Each holds its own caches on all the samples of a step. */
  private static final int MOST_TOGETHER = 8;

  private static final int BLOCKS = 16;

  private Batch<C> draw(C operator, int samples) {
    return free.ownChains()
        .sampler(free.tuning().supervision())
        .draw(new Request<>(free.wavefunction(), operator, false), samples);
  }

  /** The free state on one sample of each chain. */
  private Batch<C> glance(C operator) {
    return draw(operator, free.tuning().groups() * free.wavefunction().lanes());
  }

  private Ansatz.Probe<O> probe(O cost, List<O> observables) {
    Ansatz<O, C> ansatz = free.problem().ansatz();
    return ansatz.probe(
        cost,
        observables,
        operator -> {
          C compiled = ansatz.compile(operator);
          return Math.sqrt(glance(compiled).localValues(compiled).variance());
        });
  }

  /**
   * A precise response that only just escapes the warning would often be off by more than that
   * allows. It is repeated, up to four times in all, so that two errors are within the limit.
   */
  Measurement slopes(O cost, List<O> observables) {
    Ansatz.Probe<O> probe = probe(cost, observables);
    if (probe instanceof Ansatz.Elsewhere<O> elsewhere) {
      State<O> other = settle(elsewhere);
      return other.response(cost, observables).withWarnings(other.warnings());
    }
    Measurement sum = difference(follow(probe, cost, observables));
    double typical = typical(cost, observables);
    double noisiness = free.tuning().isPrecise() ? Diagnostics.noisiness(sum, typical) : 0;
    int count = noisiness > 0.5 && noisiness <= 1 ? (int) Math.ceil(4 * noisiness * noisiness) : 1;
    for (int k = 1; k < count; k++) {
      sum = sum.plus(difference(follow(probe, cost, observables)));
    }
    return judged(withBias(sum.times(1.0 / count)), typical);
  }

  /**
   * A slope is off to first order in the error of the free state, which its variance tells. No
   * repetition lessens that.
   */
  private Measurement withBias(Measurement slopes) {
    return free.problem().ansatz().stepsByRows() && free.tuning().isPrecise()
        ? OptimizerNoise.inProportion(slopes, Math.sqrt(free.problem().reduced(free.variance())))
        : slopes;
  }

  private State<O> settle(Ansatz.Elsewhere<O> elsewhere) {
    return elsewhere.solver().settle(free.problem().hamiltonian(), free.nextSeed());
  }

  private List<Nudged<O>> follow(Ansatz.Probe<O> probe, O cost, List<O> observables) {
    if (!(probe instanceof Ansatz.Central<O> central)) {
      return free.follow(cost, vanishing(cost), observables);
    }
    double[] shares = free.problem().ansatz().sharesOfHamiltonian(observables);
    if (Vectors.norm(shares) == 0) {
      return central(central, observables);
    }
    List<O> all =
        Stream.concat(observables.stream(), Stream.of(free.problem().hamiltonian())).toList();
    return central(central, all).stream()
        .map(
            side ->
                new Nudged<>(
                    side.beta(), side.state(), without(shares, side.shifts()), side.energyShift()))
        .toList();
  }

  /** Takes so much of the last value off each of the others. */
  private static Measurement without(double[] shares, Measurement shifts) {
    return shifts.map(
        values -> {
          double[] rest = Arrays.copyOf(values, shares.length);
          Vectors.addScaled(-values[shares.length], shares, rest);
          return rest;
        });
  }

  private List<Nudged<O>> central(Ansatz.Central<O> central, List<O> observables) {
    for (double beta = central.beta(); ; ) {
      var nudges = Nudges.central(free, central.cost(), beta, free.nextSeed());
      Optional<List<Nudged<O>>> sides = nudges.within(central.farthest(), observables);
      if (sides.isPresent()) {
        return sides.get();
      }
      beta *= central.farthest() / nudges.distance() / 5;
    }
  }

  /** One β, or two for a central difference. */
  private double[] vanishing(O cost) {
    double beta =
        NudgedDescent.vanishingBeta(free.problem(), glance(free.problem().compiled()), cost);
    return free.tuning().singlePrecision()
        ? new double[] {SINGLE_PRECISION_NUDGE * beta, -SINGLE_PRECISION_NUDGE * beta}
        : new double[] {beta};
  }

  private Measurement difference(List<Nudged<O>> sides) {
    return sides.size() == 1
        ? sides.get(0).shifts().times(1 / sides.get(0).beta())
        : CentralDifference.of(sides).slopes();
  }

  /** The length that a response would have over a gap of one energy scale. */
  double typical(O cost, List<O> observables) {
    List<O> all = Stream.concat(Stream.of(cost), observables.stream()).toList();
    double[] sizes = all.stream().mapToDouble(free.problem().size()).toArray();
    if (free.tuning().isPrecise() && !Double.isFinite(Vectors.norm(sizes))) {
      C compiled = free.problem().ansatz().compile(all, List.of());
      // Operators without a bound reach about two standard deviations.
      sizes =
          glance(compiled).localValues(compiled, all.size()).stream()
              .mapToDouble(local -> 2 * Math.sqrt(local.variance()))
              .toArray();
    }
    return sizes[0]
        * Vectors.norm(Arrays.copyOfRange(sizes, 1, sizes.length))
        / free.problem().scale();
  }

  Measurement judged(Measurement slopes, double typical) {
    return free.tuning().isPrecise()
        ? slopes.withWarnings(Diagnostics.noisy(slopes, typical))
        : slopes;
  }

  /** Vanishing nudges share their samples. A finite one has samples of its own. */
  List<Response> block(List<O> sources, List<O> observables) {
    List<Response> responses = new ArrayList<>();
    while (responses.size() < sources.size()) {
      O source = sources.get(responses.size());
      // Among the observables, the source keeps a probe from leaving any part of it out.
      Ansatz.Probe<O> probe =
          probe(source, Stream.concat(observables.stream(), Stream.of(source)).toList());
      if (probe instanceof Ansatz.Elsewhere<O> elsewhere) {
        State<O> other = settle(elsewhere);
        Response found = other.responses(List.of(source), observables).get(0);
        responses.add(
            new Response(found.slopes().withWarnings(other.warnings()), found.susceptibility()));
      } else if (probe instanceof Ansatz.Central<O>) {
        responses.add(response(follow(probe, source, observables), source, observables));
      } else {
        responses.addAll(
            together(
                sources.subList(
                    responses.size(), Math.min(sources.size(), responses.size() + MOST_TOGETHER)),
                observables));
      }
    }
    return responses;
  }

  private List<Response> together(List<O> sources, List<O> observables) {
    double[] betas =
        sources.stream().flatMapToDouble(source -> Arrays.stream(vanishing(source))).toArray();
    int each = betas.length / sources.size();
    List<O> costs =
        sources.stream().flatMap(source -> Collections.nCopies(each, source).stream()).toList();
    List<Nudged<O>> all = new Nudges<>(free, costs, betas, free.nextSeed()).run(observables);
    return IntStream.range(0, sources.size())
        .mapToObj(k -> response(all.subList(k * each, (k + 1) * each), sources.get(k), observables))
        .toList();
  }

  private Response response(List<Nudged<O>> sides, O source, List<O> observables) {
    var first = (VmcState<O, ?>) sides.get(0).state();
    VmcState<O, ?> second = sides.size() == 1 ? free : (VmcState<O, ?>) sides.get(1).state();
    double span = sides.size() == 1 ? sides.get(0).beta() : CentralDifference.of(sides).span();
    Estimate distance = squaredDistance(first, second).times(1 / (span * span)).estimate(0);
    List<Warning> doubts = new ArrayList<>();
    first
        .problem()
        .ansatz()
        .infidelity(second.problem().ansatz())
        .ifPresent(known -> doubts.addAll(Diagnostics.unseen(distance, known / (span * span))));
    return new Response(
        judged(withBias(difference(sides)), typical(source, observables)).withWarnings(doubts),
        Optional.of(distance));
  }

  /**
   * 1 − |⟨first|second⟩|² of two states near to the free one: the variance of (first − second)/ψ on
   * its samples, once each ratio has the mean 1.
   */
  private Measurement squaredDistance(VmcState<O, ?> first, VmcState<O, ?> second) {
    C nothing = free.problem().ansatz().compile(free.problem().hamiltonian().times(0));
    double[][] blocks = new double[BLOCKS][];
    for (int b = 0; b < BLOCKS; b++) {
      Batch<C> batch = draw(nothing, Math.max(256, free.tuning().samples() / BLOCKS));
      blocks[b] = new double[] {ratio(first, batch).minus(ratio(second, batch)).variance()};
    }
    return Measurement.ofBlocks(blocks);
  }

  private LocalValues ratio(VmcState<O, ?> state, Batch<C> batch) {
    int lanes = free.wavefunction().lanes();
    List<double[]> logs =
        Parallel.map(
            batch.tiles().size(),
            t -> {
              double[][] rows = free.rows(batch.tiles().get(t).configurations());
              LogPsi below = free.logPsi(rows);
              LogPsi above = state.logPsi(rows);
              double[] log = new double[2 * lanes];
              for (int l = 0; l < lanes; l++) {
                log[l] = above.logModulus()[l] - below.logModulus()[l];
                log[lanes + l] = above.phase()[l] - below.phase()[l];
              }
              return log;
            });
    return LocalValues.exponential(logs, batch.weights()).overMean();
  }
}
