package io.qep.training;

import io.qep.models.ComputationException;
import io.qep.models.Cost;
import io.qep.models.Model;
import io.qep.models.Operator;
import io.qep.models.WeightOperators;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One example's free state, with a measurement of its outputs and of the cost's probes Pₖ.
 *
 * <p>The gradient is a product, Σₖ sₖ Rₖ, of the error signal sₖ = ∂cost/∂⟨Pₖ⟩ and the response Rₖ
 * of ∂H/∂w to a nudge along Pₖ. Noise could bias it in two ways. The factors could be correlated,
 * so the signal has this measurement to itself and the nudge draws other samples. And the signal
 * can be nonlinear in ⟨P⟩, so it goes through the jackknife.
 */
final class FreePhase<O extends Operator<O>> {

  private static final Warning SINGLE_SHOT =
      new Warning(
          "single shot",
          "this cost is not linear in the outputs, so its value from one shot is biased, and so is"
              + " the gradient of cross-entropy. Use two shots or more, or Cost.observable");

  private static final int CHECKED_EVERY = 256;
  private static final int CHECKED_IN_RUN = 2048;

  private final Model<O> model;
  private final Cost cost;
  private final Solver<O> solver;
  private final double[] weights;
  private final Example example;
  private final State<O> state;
  private final List<O> probes;
  private final Shots shots;
  private final Health health;

  /** The outputs, and then the probes unless they are the same. */
  private final Observed observed;

  private final Measurement outputs;
  private final Measurement probed;

  /** With a {@code shotCount} of 0, states are measured by the solver's own expectation values. */
  FreePhase(
      Model<O> model,
      Cost cost,
      Solver<O> solver,
      double[] weights,
      Example example,
      long seed,
      int shotCount) {
    this.model = model;
    this.cost = cost;
    this.solver = solver;
    this.weights = weights;
    this.example = example;
    shots = new Shots(shotCount, seed);
    probes = cost.probes(model.outputs(), example.target());
    O hamiltonian = model.hamiltonian(weights, example.input());
    state = solver.settle(hamiltonian, seed);
    List<O> observables = new ArrayList<>(model.outputs());
    if (!probes.equals(observables)) {
      observables.addAll(probes);
    }
    observed = shots.measure(state, observables);
    Measurement measured = observed.values();
    if (!Arrays.stream(measured.means()).allMatch(Double::isFinite)) {
      throw new ComputationException("the free state's outputs are not finite");
    }
    outputs = measured.slice(0, model.outputs().size());
    probed = measured.slice(measured.size() - probes.size(), measured.size());
    health = Health.of(state, hamiltonian).with(measured.warnings());
  }

  /** Whether the example at this place of a table gets {@link Solver#checked}. */
  static boolean isChecked(int position) {
    return position % CHECKED_EVERY == 0;
  }

  /** The same for a place in a whole run of training, where checks thin out after the first few. */
  static boolean isCheckedInRun(long position) {
    return position % (position < CHECKED_IN_RUN ? CHECKED_EVERY : CHECKED_IN_RUN) == 0;
  }

  /** Σₖ sₖ Pₖ. */
  static <O extends Operator<O>> O combination(List<O> probes, double[] strengths) {
    O operator = probes.get(0).times(strengths[0]);
    for (int k = 1; k < strengths.length; k++) {
      operator = operator.plus(probes.get(k).times(strengths[k]));
    }
    return operator;
  }

  /**
   * The cost has an error bar only for an example that is {@code alone} in its data set, or has no
   * target.
   */
  Reading reading(boolean alone, List<Warning> more) {
    Estimate value =
        alone || !cost.hasTargets() ? cost() : Estimate.exact(probed.map(this::value).means()[0]);
    return new Reading(value, outputs.means(), health.with(more).after(shots));
  }

  Workers.Contribution contribution(Nudge nudge, boolean alone) {
    if (nudge instanceof AgnosticNudge agnostic) {
      Measurement fall = fall(agnostic);
      return new Workers.Contribution(reading(alone, fall.warnings()), fall.means());
    }
    Measurement slopes = slopes(nudge, signal(), List.of()).terms().values();
    return new Workers.Contribution(reading(alone, slopes.warnings()), chainRule(slopes.means()));
  }

  /** The two factors are independent, so their contributions to the error add in quadrature. */
  Gradient gradient(Nudge nudge, double boundsBeta) {
    double[] signal = signal();
    Measurement nudged;
    List<Nudged<O>> settled = List.of();
    List<Measurement> noise = new ArrayList<>();
    if (nudge instanceof AgnosticNudge agnostic) {
      nudged = fall(agnostic);
    } else if (nudge instanceof ResponseNudge) {
      nudged = response(state, combination(probes, signal));
      noise.add(nudged);
    } else {
      Slopes<O> slopes = slopes(nudge, signal, probes);
      settled = slopes.settled();
      nudged = slopes.terms().values().map(this::chainRule);
      noise.addAll(slopes.terms().noise().apply(this::chainRule));
    }
    noise.addAll(
        signalNoise(nudge instanceof ResponseNudge ? Optional.of(nudged) : Optional.empty()));
    List<Estimate> derivatives = Observed.withErrors(nudged, noise);
    for (int w = 0; w < weights.length; w++) {
      if (!Double.isFinite(derivatives.get(w).mean() + derivatives.get(w).error())) {
        throw new ComputationException(
            "the gradient in " + model.weights().get(w).name() + " is not finite");
      }
    }
    Estimate value = cost();
    List<Estimate> measured =
        shots.count() == 0
            ? outputs.estimates()
            : observed.estimates(all -> Arrays.copyOf(all, outputs.size()));
    Measurement expected = shots.count() == 0 ? probed : state.measure(probes);
    boolean biased = shots.count() == 1 && cost.hasTargets() && !cost.equals(Cost.observable());
    return new Gradient(
        value,
        measured,
        derivatives,
        new Bounds<>(state, probes, expected, cost, example.target())
            .at(boundsBeta, signal, settled),
        shots.preparations(),
        health.with(nudged.warnings()).with(biased ? List.of(SINGLE_SHOT) : List.of()).warnings());
  }

  /** The agnostic rule reads the weights themselves, so no chain rule follows it. */
  private Measurement fall(AgnosticNudge rule) {
    O operator = combination(probes, signal());
    return rule.gradient(
        new ControlledSystem<>(
            model, solver, weights, example.input(), state, operator, rule.epsilon()),
        weights);
  }

  private Estimate cost() {
    return observed.estimates(all -> value(probesAmong(all))).get(0);
  }

  private double[] value(double[] probeValues) {
    return new double[] {cost.value(probeValues, example.target())};
  }

  private double[] probesAmong(double[] all) {
    return Arrays.copyOfRange(all, all.length - probes.size(), all.length);
  }

  private double[] signal() {
    return probed.map(values -> cost.slope(values, example.target())).means();
  }

  /** The slopes of the model's terms, and the nudged states behind them if the rule shows them. */
  private record Slopes<O extends Operator<O>>(Observed terms, List<Nudged<O>> settled) {}

  /** The shifts of those states end with the shifts of {@code also}. */
  private Slopes<O> slopes(Nudge nudge, double[] signal, List<O> also) {
    O operator = combination(probes, signal);
    List<O> terms = model.terms();
    if (!(nudge instanceof FiniteNudge finite)) {
      return new Slopes<>(Observed.of(nudge.slopes(state, operator, terms)), List.of());
    }
    if (shots.count() > 0) {
      List<Nudged<O>> settled = finite.settle(state, operator, also);
      return new Slopes<>(finite.slopes(state, settled, terms, shots), settled);
    }
    List<Nudged<O>> settled =
        finite.settle(state, operator, Stream.concat(terms.stream(), also.stream()).toList());
    return new Slopes<>(Observed.of(finite.slopes(settled).slice(0, terms.size())), settled);
  }

  /**
   * The scatter of Σₖ sₖ Rₖ with that of the signal, which keeps the correlations among the sₖ.
   * Each Rₖ is one linear response of the free state, so no further state is settled, and a signal
   * without noise costs nothing. If the {@code whole} sum is known, it gives the Rₖ of the largest
   * signal.
   */
  private List<Measurement> signalNoise(Optional<Measurement> whole) {
    List<Measurement> noise =
        observed.noise().apply(all -> cost.slope(probesAmong(all), example.target()));
    List<Estimate> signal = Observed.withErrors(noise.get(0), noise);
    double[] strengths = signal.stream().mapToDouble(Estimate::mean).toArray();
    int largest =
        IntStream.range(0, strengths.length)
            .boxed()
            .max(Comparator.comparingDouble(k -> Math.abs(strengths[k])))
            .orElseThrow();
    boolean derived =
        whole.isPresent()
            && strengths[largest] != 0
            && signal.stream().allMatch(s -> s.error() > 0);
    double[][] responses = new double[probes.size()][weights.length];
    for (int k = 0; k < responses.length; k++) {
      if (signal.get(k).error() > 0 && !(derived && k == largest)) {
        responses[k] = response(state.rough(), probes.get(k)).means();
      }
    }
    if (derived) {
      double[] all = whole.orElseThrow().means();
      double[] others = product(strengths, responses);
      Arrays.setAll(responses[largest], w -> (all[w] - others[w]) / strengths[largest]);
    }
    return noise.stream().map(part -> part.map(s -> product(s, responses))).toList();
  }

  /**
   * The response of each ∂H/∂w. Where weights are shared, a solver is asked for those sums and not
   * for their terms, since the sums may have symmetries that spare it noise.
   */
  private Measurement response(State<O> of, O operator) {
    List<O> terms = model.terms();
    if (weights.length == 0 || 2 * weights.length > terms.size()) {
      return of.response(operator, terms).map(this::chainRule);
    }
    return of.response(operator, WeightOperators.of(model, weights, example.input()).operators());
  }

  private double[] product(double[] strengths, double[][] responses) {
    double[] sum = new double[weights.length];
    for (int k = 0; k < strengths.length; k++) {
      for (int w = 0; w < sum.length; w++) {
        sum[w] += strengths[k] * responses[k][w];
      }
    }
    return sum;
  }

  private double[] chainRule(double[] termValues) {
    return model.derivatives(weights, example.input(), termValues);
  }
}
