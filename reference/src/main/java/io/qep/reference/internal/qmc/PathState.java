package io.qep.reference.internal.qmc;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.BadInputException;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Nudged;
import io.qep.models.solver.Response;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.reference.internal.Operands;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A thermal state or a ground state, as chains of paths. They are cooled when it is first used. */
public final class PathState implements State<PauliSum> {
  /** The sweeps between two snapshots of one chain, in autocorrelation times of the energy. */
  private static final double THINNING = 2;

  private static final int FEWEST_SWEEPS = 32;

  /** The slopes that one run takes at most, so that its blocks stay small. */
  private static final int MOST_SLOPES = 1 << 14;

  /**
   * What a state is asked for.
   *
   * @param temperature 0 for the ground state
   * @param samples the pieces of one line that a measurement reads, over all chains and sweeps
   */
  public record Settings(double temperature, int samples, Consumer<String> progress) {
    /** Those of one chain in a measurement, as an even number. A long path needs fewer. */
    private int sweeps(Ensemble ensemble) {
      double pieces = 1 + 2 * ensemble.action().meanRate() * ensemble.length();
      return 2 * (int) Math.ceil(Math.max(FEWEST_SWEEPS, samples / pieces / Ensemble.CHAINS) / 2);
    }

    /** Those of a burn-in or a test. */
    private int brief(Ensemble ensemble) {
      return 2 * Math.max(FEWEST_SWEEPS / 4, sweeps(ensemble) / 8);
    }
  }

  /** Paths in equilibrium, and the doubts about their length. */
  private record Paths(Ensemble ensemble, List<Warning> doubts) {}

  private final IsingAction action;
  private final Settings settings;
  private final long seed;
  private final boolean free;
  private long streams;
  private @Nullable Paths paths;
  private @Nullable Paths forOddSources;
  private @Nullable Measurement assessed;
  private @Nullable Measurement energy;

  /** It refuses a Hamiltonian of another kind. */
  public PathState(PauliSum hamiltonian, Settings settings, long seed) {
    this(new IsingAction(hamiltonian), settings, seed, null);
  }

  private PathState(IsingAction action, Settings settings, long seed, @Nullable Paths paths) {
    this.action = action;
    this.settings = settings;
    this.seed = seed;
    this.paths = paths;
    free = paths == null;
    if (isThermal()
        && action.spins() * action.scale() / settings.temperature > Projection.MOST_EVENTS) {
      throw new BadInputException(
          "the temperature is too low for paths of these spins. Leave Qmc.temperature out for the ground state");
    }
  }

  private boolean isThermal() {
    return settings.temperature > 0;
  }

  private long nextSeed() {
    return Seeds.derive(seed, streams++);
  }

  private Paths paths() {
    if (paths == null) {
      double length = isThermal() ? 1 / settings.temperature : Projection.FIRST / action.scale();
      paths =
          settled(
              Ensemble.cooled(action, length, isThermal(), nextSeed()),
              Invariance.isEven(action.hamiltonian()));
    }
    return paths;
  }

  private Paths settled(Ensemble ensemble, boolean even) {
    if (isThermal()) {
      ensemble.burnIn(settings.brief(ensemble));
      return new Paths(ensemble, List.of());
    }
    return new Paths(
        ensemble, new Projection(ensemble, even).lengthen(settings::brief, settings.progress));
  }

  /**
   * A source that breaks the flip of all spins reaches levels that an even ground state need not
   * mind.
   */
  private Paths pathsFor(List<PauliSum> sources) {
    if (isThermal()
        || !Invariance.isEven(action.hamiltonian())
        || sources.stream().allMatch(Invariance::isEven)) {
      return paths();
    }
    if (forOddSources == null) {
      forOddSources = settled(paths().ensemble.copy(action, nextSeed()), false);
    }
    return forOddSources;
  }

  private List<PauliSum> checked(List<PauliSum> operators, String role) {
    operators.forEach(operator -> IsingAction.require(Operands.on(action.spins(), operator), role));
    return operators;
  }

  /** The first measurement gives the energy too. */
  @Override
  public Measurement measure(List<PauliSum> observables) {
    var means = new PathMeans(action, checked(observables, "an observable"));
    Ensemble ensemble = paths().ensemble;
    int offset = assessed == null ? EnergyProbe.VALUES : 0;
    if (offset + observables.size() == 0) {
      return Measurement.exact();
    }
    settings.progress.accept("qmc: measuring");
    Supplier<Ensemble.Probe> first =
        offset > 0 ? EnergyProbe.of(action) : () -> (path, random, values) -> {};
    Measurement found =
        ensemble.measure(
            offset + observables.size(),
            () -> {
              Ensemble.Probe probe = first.get();
              PathMeans.Reader reader = means.reader();
              return (path, random, values) -> {
                probe.read(path, random, values);
                if (!observables.isEmpty()) {
                  reader
                      .grid(path, path.from(), path.to(), random)
                      .summed(path, path.from(), path.to(), random)
                      .write(values, offset);
                }
              };
            },
            settings.sweeps(ensemble));
    assessed = offset > 0 ? found.slice(0, offset) : assessed;
    return found.slice(offset, found.size()).withWarnings(paths().doubts);
  }

  private Measurement assessed() {
    if (assessed == null) {
      measure(List.of());
    }
    return Objects.requireNonNull(assessed);
  }

  /** At a temperature this is the free energy, which takes runs at all higher ones. */
  @Override
  public Estimate energy() {
    if (energy == null) {
      Measurement mean = EnergyProbe.energy(action, assessed());
      if (isThermal()) {
        settings.progress.accept("qmc: the free energy");
      }
      energy =
          isThermal()
              ? FreeEnergy.of(
                  action,
                  1 / settings.temperature,
                  mean,
                  settings.brief(paths().ensemble),
                  Seeds.derive(seed, -1))
              : mean;
    }
    return energy.estimate(0);
  }

  @Override
  public double rHat() {
    return assessed().estimate(0).rHat();
  }

  @Override
  public double variance() {
    return Math.max(0, EnergyProbe.variance(assessed()).mean());
  }

  @Override
  public Map<String, Number> figures() {
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("variance_error", EnergyProbe.variance(assessed()).error());
    if (isThermal()) {
      Estimate mean = EnergyProbe.energy(action, assessed()).estimate(0);
      figures.put("internal_energy", mean.mean());
      figures.put("internal_energy_error", mean.error());
    }
    figures.put("imaginary_time", paths().ensemble.length());
    return figures;
  }

  /** A nudged state has been measured with its shifts, which carry the doubts about its chains. */
  @Override
  public List<Warning> warnings() {
    Measurement own = free ? assessed() : Measurement.exact();
    return own.withWarnings(paths().doubts)
        .withWarnings(energy == null ? List.of() : energy.warnings())
        .warnings();
  }

  @Override
  public double[][] snapshots(int count, UniformRandomProvider random) {
    double[][] rows = new double[Require.samples(count, action.spins())][action.spins()];
    int thinning =
        (int) Math.ceil(THINNING * Math.max(1, assessed().estimate(0).autocorrelationTime()));
    Ensemble ensemble = paths().ensemble;
    for (int row = 0; row < count; row++) {
      if (row % Ensemble.CHAINS == 0) {
        ensemble.burnIn(thinning);
      }
      Path path = ensemble.path(row % Ensemble.CHAINS);
      for (int i = 0; i < action.spins(); i++) {
        rows[row][i] = path.at(i, path.length() / 2);
      }
    }
    return rows;
  }

  @Override
  public Measurement response(PauliSum cost, List<PauliSum> observables) {
    return responses(List.of(cost), observables).get(0).slopes();
  }

  @Override
  public List<Response> responses(List<PauliSum> sources, List<PauliSum> observables) {
    checked(observables, "an observable");
    Paths own = pathsFor(checked(sources, "a nudge"));
    settings.progress.accept("qmc: the response");
    var response = new PathResponse(own.ensemble, observables, settings.sweeps(own.ensemble));
    List<Response> responses = new ArrayList<>();
    int batch = Math.max(1, MOST_SLOPES / Math.max(1, observables.size()));
    for (int first = 0; first < sources.size(); first += batch) {
      response
          .slopes(sources.subList(first, Math.min(sources.size(), first + batch)))
          .forEach(
              slopes ->
                  responses.add(new Response(slopes.withWarnings(own.doubts), Optional.empty())));
    }
    return responses;
  }

  @Override
  public List<Nudged<PauliSum>> nudge(PauliSum cost, double[] betas, List<PauliSum> observables) {
    checked(observables, "an observable");
    Paths own = pathsFor(checked(List.of(cost), "a nudge"));
    List<Nudged<PauliSum>> results = new ArrayList<>();
    for (double beta : betas) {
      settings.progress.accept("qmc: a nudged state");
      var moved =
          new IsingAction(action.hamiltonian().plus(cost.times(Require.finite("beta", beta))));
      Ensemble start = own.ensemble.copy(action, nextSeed());
      Paths nudged =
          settled(own.ensemble.copy(moved, nextSeed()), Invariance.isEven(moved.hamiltonian()));
      // A nudge may narrow the gap, and the two kinds of path must be equally long.
      while (start.length() < nudged.ensemble.length()) {
        start.lengthen();
        start.burnIn(settings.brief(start));
      }
      PathResponse.Shifts shifts =
          new PathResponse(start, observables, settings.sweeps(start))
              .shifts(nudged.ensemble, cost, beta);
      results.add(
          new Nudged<>(
              beta,
              new PathState(moved, settings, nextSeed(), nudged),
              shifts.observables().withWarnings(own.doubts).withWarnings(nudged.doubts),
              shifts.energy()));
    }
    return results;
  }
}
