package io.qep.app;

import io.qep.app.internal.experiment.Experiment;
import io.qep.app.internal.io.Json;
import io.qep.app.internal.models.Spins;
import io.qep.app.internal.models.StateQueries;
import io.qep.app.internal.result.GroundReport;
import io.qep.app.internal.result.ModelAtWeights;
import io.qep.models.BadInputException;
import io.qep.models.Model;
import io.qep.models.Operator;
import io.qep.models.Seeds;
import io.qep.models.solver.Entanglement;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.State;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The free state of a {@link Definition}, kept for further questions. A sampled one draws fresh
 * samples for each, and answers one thread at a time.
 */
public final class Settled {
  private static final int FORMAT = 1;

  private final Experiment<?> experiment;
  private final ModelAtWeights<?> subject;
  private final StateQueries<?> queries;
  private final String json;
  private final UniformRandomProvider random;

  /**
   * A state with all that it needs, in values that any program can store. It depends on no file but
   * the jar or network of an ansatz of your own.
   *
   * @param experiment as {@link Definition#resolved} gives it
   * @param outputs their number
   * @param json the result of its search
   * @param shape of the wavefunction, in words. It is empty for a state that is solved again from
   *     its seed: an excited level, a state in a sector of the space group, a thermal or classical
   *     state, path integrals, a mean field or a full sum
   */
  public record Stored(
      int format,
      String experiment,
      double[] input,
      int outputs,
      String json,
      String shape,
      double[] parameters) {}

  private Settled(
      Experiment<?> experiment, ModelAtWeights<?> subject, StateQueries<?> queries, String json) {
    this.experiment = experiment;
    this.subject = subject;
    this.queries = queries;
    this.json = json;
    random = Seeds.stream(subject.seed(), -1);
  }

  @SuppressWarnings("unchecked")
  static <O extends Operator<O>> Settled of(
      Experiment<?> experiment, ModelAtWeights<O> subject, @Nullable Settled start) {
    O hamiltonian = subject.hamiltonian(0);
    if (start != null
        && (start.queries.hamiltonian().getClass() != hamiltonian.getClass()
            || start.sites() != hamiltonian.sites())) {
      throw new BadInputException(
          "the state to start from is of another kind of system, or of "
              + start.sites()
              + " sites and not "
              + hamiltonian.sites());
    }
    State<O> state =
        start == null
            ? subject.solver().settle(hamiltonian, subject.seed())
            : subject
                .solver()
                .settle(hamiltonian, (State<O>) start.queries.state(), subject.seed());
    GroundReport report = GroundReport.of(subject, hamiltonian, state);
    Map<String, @Nullable Object> result = report.json();
    result.put("warnings", Json.texts(report.warnings()));
    return new Settled(
        experiment,
        subject,
        new StateQueries<>(state, hamiltonian, subject.spins()),
        Json.write(result));
  }

  /** For {@link #restore}. */
  public synchronized Stored store() {
    Snapshot wavefunction = state().stored().orElse(new Snapshot("", new double[0]));
    return new Stored(
        FORMAT,
        experiment.resolved(),
        subject.examples().get(0).input(),
        subject.model().outputs().size(),
        json,
        wavefunction.shape(),
        wavefunction.parameters());
  }

  /** The same wavefunction of the same Hamiltonian. */
  public static Settled restore(Stored stored) {
    if (stored.format() != FORMAT) {
      throw new BadInputException(
          "the stored state has format "
              + stored.format()
              + ", and this version of qep reads format "
              + FORMAT);
    }
    return restore(new Definition(stored.experiment()).experiment(), stored);
  }

  private static <O extends Operator<O>> Settled restore(Experiment<O> experiment, Stored stored) {
    Model<O> model = experiment.model(stored.input().length, stored.outputs());
    ModelAtWeights<O> subject =
        ModelAtWeights.posed(experiment, new Experiment.Posed<>(model, stored.input()));
    O hamiltonian = subject.hamiltonian(0);
    State<O> state =
        stored.shape().isEmpty()
            ? subject.solver().settle(hamiltonian, subject.seed())
            : subject
                .solver()
                .restore(
                    hamiltonian, new Snapshot(stored.shape(), stored.parameters()), subject.seed());
    return new Settled(
        experiment,
        subject,
        new StateQueries<>(state, hamiltonian, subject.spins()),
        stored.json());
  }

  /** What {@code qep ground --json} prints. */
  public String json() {
    return json;
  }

  public State<?> state() {
    return queries.state();
  }

  public int sites() {
    return queries.hamiltonian().sites();
  }

  /** A row for each site, or none if the model has no positions. */
  public double[][] positions() {
    return queries.spins().map(Spins::positions).orElse(new double[0][]);
  }

  /** The means of operators, written as the outputs of an experiment file are. */
  public synchronized Measurement expect(String... operators) {
    return queries.expect(List.of(operators));
  }

  /** As {@link State#renyi2}. */
  public synchronized Measurement renyi2(int... sites) {
    return state().renyi2(sites);
  }

  /** As {@link State#entanglement}. */
  public synchronized Entanglement entanglement(int... sites) {
    return state().entanglement(sites);
  }

  /** Configurations from |ψ|², a row for each. */
  public synchronized double[][] sample(int count) {
    return queries.sample(count, random);
  }

  /** The two rows log |ψ| and phase, with an entry for each configuration. ψ is not normalized. */
  public double[][] logPsi(double[][] configurations) {
    return queries.logPsi(configurations);
  }
}
