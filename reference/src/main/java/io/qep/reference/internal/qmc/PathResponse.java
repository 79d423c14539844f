package io.qep.reference.internal.qmc;

import io.qep.models.PauliSum;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Warning;
import io.qep.reference.internal.SpectralRange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** How some observables move under a nudge, with noise that shrinks with it. */
final class PathResponse {
  /** The kinks of a spin that must have been seen before their number tells how its X moves. */
  private static final long FEWEST_KINKS = 200;

  /** The samples that two ensembles must share for the ratio of their weights to be known. */
  private static final double FEWEST_SHARED = 30;

  private static final double LARGEST_EXPONENT = 300;

  private final Ensemble ensemble;
  private final IsingAction action;
  private final List<PauliSum> observables;
  private final int sweeps;
  private final double from;
  private final double to;

  PathResponse(Ensemble ensemble, List<PauliSum> observables, int sweeps) {
    this.ensemble = ensemble;
    this.observables = observables;
    this.sweeps = sweeps;
    action = ensemble.action();
    from = ensemble.path(0).from();
    to = ensemble.path(0).to();
  }

  /** The shifts of the observables, and that of the energy or the free energy. */
  record Shifts(Measurement observables, Measurement energy) {}

  /** ∫ of an operator's products of Z over a whole path, exactly. */
  private static double integral(PauliSum operator, Path path, Times scratch) {
    double sum = 0;
    for (PauliSum.Term term : operator.terms()) {
      if (term.string().isDiagonal() && term.string().size() > 0) {
        sum += term.coefficient() * path.integral(term.string().readSites(), scratch);
      }
    }
    return sum;
  }

  /** The coefficient of each X. */
  private static double[] transverse(PauliSum operator) {
    double[] coefficients = new double[operator.sites()];
    operator.terms().stream()
        .filter(term -> !term.string().isDiagonal())
        .forEach(term -> coefficients[term.string().site(0)] = term.coefficient());
    return coefficients;
  }

  /**
   * The slopes under each source. A slope is minus the covariance with the source's integral, which
   * for an X is its kinks over h. Where both have the X of one spin, the 1/h of the estimator moves
   * too, and that is the slope of one more operator.
   */
  List<Measurement> slopes(List<PauliSum> sources) {
    int count = observables.size();
    List<PauliSum> read = new ArrayList<>(observables);
    List<double[]> fields = sources.stream().map(PathResponse::transverse).toList();
    fields.forEach(own -> observables.forEach(observable -> read.add(contact(observable, own))));
    var means = new PathMeans(action, read);
    int products = count * sources.size();
    Measurement found =
        ensemble.measure(
            count + products + sources.size(),
            () -> {
              PathMeans.Reader reader = means.reader();
              var scratch = new Times();
              return (path, random, values) -> {
                reader
                    .grid(path, from, to, random)
                    .counted(path, from, to, action)
                    .write(values, 0);
                for (int s = 0; s < sources.size(); s++) {
                  double whole = integral(sources.get(s), path, scratch);
                  for (int i = 0; i < action.spins(); i++) {
                    double coefficient = fields.get(s)[i];
                    whole +=
                        coefficient == 0
                            ? 0
                            : coefficient
                                * path.length()
                                * PathMeans.kinkRate(path, i, 0, path.length(), action);
                  }
                  for (int k = 0; k < count; k++) {
                    values[count * (s + 1) + k] -= values[k] * whole;
                  }
                  values[count + products + s] = whole;
                }
              };
            },
            sweeps);
    Measurement slopes =
        found.map(
            v ->
                IntStream.range(0, products)
                    .mapToDouble(k -> v[count + k] + v[k % count] * v[count + products + k / count])
                    .toArray());
    return IntStream.range(0, sources.size())
        .mapToObj(
            s -> slopes.slice(s * count, (s + 1) * count).withWarnings(fewKinks(fields.get(s))))
        .toList();
  }

  private PauliSum contact(PauliSum observable, double[] source) {
    List<PauliSum.Term> terms = new ArrayList<>();
    for (PauliSum.Term term : observable.terms()) {
      int spin = term.string().isDiagonal() ? -1 : term.string().site(0);
      if (spin >= 0 && action.rate(spin) > 0) {
        terms.add(
            new PauliSum.Term(
                term.coefficient() * source[spin] / action.transverse(spin), term.string()));
      }
    }
    return PauliSum.of(action.spins(), terms);
  }

  /**
   * A spin with no transverse field has no kinks, and rightly an X of 0 unless a source moves it.
   */
  private List<Warning> fewKinks(double[] source) {
    return observables.stream()
        .flatMap(observable -> observable.terms().stream())
        .filter(term -> !term.string().isDiagonal())
        .map(term -> term.string().site(0))
        .filter(
            spin ->
                (action.rate(spin) > 0 || source[spin] != 0)
                    && ensemble.kinksSeen(spin) < FEWEST_KINKS)
        .limit(1)
        .map(
            spin ->
                Warning.of(
                    "few kinks",
                    "spin %d almost never turns over, so the paths do not show how its X responds. Raise Qmc.samples, or its transverse field",
                    spin))
        .toList();
  }

  /**
   * The shifts to the ensemble of H + β × cost. Each path of either counts for both, by its weight
   * in one over the sum of the two (Bennett 1976, J. Comput. Phys. 22, 245). Where they overlap,
   * the noise is proportional to β. Where they do not, it is that of two runs.
   */
  Shifts shifts(Ensemble nudged, PauliSum cost, double beta) {
    List<PauliSum> read = new ArrayList<>(observables);
    read.add(action.hamiltonian());
    read.add(cost);
    int count = read.size();
    var means = new PathMeans(action, read);
    double middle = (median(ensemble, nudged, cost, beta) + median(nudged, nudged, cost, beta)) / 2;
    Supplier<Ensemble.Probe> probe =
        () -> {
          PathMeans.Reader reader = means.reader();
          var scratch = new Times();
          return (path, random, values) -> {
            reader.grid(path, from, to, random).counted(path, from, to, action).write(values, 2);
            reader.counted(path, from, to, nudged.action()).write(values, 2 + count);
            double exponent = logRatio(path, nudged.action(), cost, beta, scratch) - middle;
            values[0] = 1 / (1 + Math.exp(clipped(exponent)));
            values[1] = 1 / (1 + Math.exp(-clipped(exponent)));
            for (int k = 0; k < 2 * count; k++) {
              values[2 + k] *= values[k / count];
            }
          };
        };
    int size = 2 + 2 * count;
    Measurement free = ensemble.measure(size, probe, sweeps);
    Measurement both = sideBySide(free, nudged.measure(size, probe, sweeps));
    double constant = SpectralRange.of(cost).offset();
    Measurement all =
        both.map(
            v -> {
              double ratio = v[size] / v[1];
              double[] shifts = new double[count];
              double moved = 0;
              for (int k = 0; k < count; k++) {
                moved = v[size + 2 + count + k] + ratio * v[2 + count + k];
                shifts[k] = moved - v[2 + k] - v[size + 2 + k] / ratio;
              }
              shifts[count - 1] =
                  ensemble.path(0).isClosed()
                      ? beta * constant + (Math.log(ratio) - middle) / ensemble.length()
                      : shifts[count - 2] + beta * moved;
              return shifts;
            });
    boolean apart =
        ensemble.path(0).isClosed() && free.means()[1] * sweeps * Ensemble.CHAINS < FEWEST_SHARED;
    return new Shifts(
        all.slice(0, count - 2).withWarnings(fewKinks(new double[action.spins()])),
        all.slice(count - 1, count)
            .withWarnings(
                apart
                    ? List.of(
                        new Warning(
                            "collapsed weights",
                            "the free and the nudged paths have too little in common to give the shift of the free energy. Lower Nudge's beta"))
                    : List.of()));
  }

  private static double clipped(double exponent) {
    return Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent));
  }

  /** Of a path's weight under the nudge, over its free one. */
  private double logRatio(
      Path path, IsingAction nudged, PauliSum cost, double beta, Times scratch) {
    double log = -beta * integral(cost, path, scratch);
    for (int i = 0; i < action.spins(); i++) {
      if (path.kinks(i).size() > 0 && nudged.rate(i) != action.rate(i)) {
        log += path.kinks(i).size() * clipped(Math.log(nudged.rate(i) / action.rate(i)));
      }
    }
    return log;
  }

  private double median(Ensemble paths, Ensemble nudged, PauliSum cost, double beta) {
    return IntStream.range(0, Ensemble.CHAINS)
        .mapToDouble(c -> logRatio(paths.path(c), nudged.action(), cost, beta, new Times()))
        .sorted()
        .toArray()[Ensemble.CHAINS / 2];
  }

  /** The values of one, and then those of another. */
  private static Measurement sideBySide(Measurement first, Measurement second) {
    return padded(first, 0, second.size()).plus(padded(second, first.size(), 0));
  }

  private static Measurement padded(Measurement values, int before, int after) {
    return values.map(
        own -> {
          double[] all = new double[before + own.length + after];
          System.arraycopy(own, 0, all, before, own.length);
          return all;
        });
  }
}
