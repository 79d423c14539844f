package io.qep.app.internal.models;

import io.qep.models.BadInputException;
import io.qep.models.Operator;
import io.qep.models.ParticleOperator;
import io.qep.models.PauliSum;
import io.qep.models.Require;
import io.qep.models.solver.Amplitudes;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.State;
import io.qep.vmc.state.LogPsi;
import io.qep.vmc.state.VariationalState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** What a program may ask of a state after it has settled, whichever solver found it. */
public record StateQueries<O extends Operator<O>>(
    State<O> state, O hamiltonian, Optional<Spins> spins) {
  /** The means of operators in the model's notation. A text such as each(Z) stands for several. */
  @SuppressWarnings("unchecked")
  public Measurement expect(List<String> texts) {
    List<O> operators = new ArrayList<>();
    int sites = hamiltonian.sites();
    for (String text : texts) {
      if (hamiltonian instanceof PauliSum) {
        spins
            .map(Spins::notation)
            .orElse(new LatticeOperators(sites, Optional.empty()))
            .read(text)
            .forEach(one -> operators.add((O) one.operator()));
      } else if (hamiltonian instanceof ParticleOperator) {
        operators.add((O) ParticleOperator.parse(sites, text));
      } else {
        throw new BadInputException("this model has no operators beyond its outputs");
      }
    }
    return operators.isEmpty() ? Measurement.exact() : state.measure(operators);
  }

  /** Configurations from |ψ|². The generator serves a state that has no chains of its own. */
  public double[][] sample(int count, UniformRandomProvider random) {
    Require.samples(count, hamiltonian.sites());
    if (state instanceof VariationalState<O> sampled) {
      return sampled.sample(count);
    }
    return state.snapshots(count, random);
  }

  /** The rows log |ψ| and phase. */
  public double[][] logPsi(double[][] rows) {
    for (int k = 0; k < rows.length; k++) {
      Require.vector("configuration " + k, rows[k], hamiltonian.sites());
      if (hamiltonian instanceof PauliSum
          && Arrays.stream(rows[k]).anyMatch(spin -> Math.abs(spin) != 1)) {
        throw new BadInputException("configuration " + k + " has a spin that is neither +1 nor -1");
      }
    }
    if (state instanceof VariationalState<O> sampled) {
      LogPsi log = sampled.logPsi(rows);
      return new double[][] {log.logModulus(), log.phase()};
    }
    return amplitudes().logPsi(rows);
  }

  private Amplitudes amplitudes() {
    return state
        .amplitudes()
        .orElseThrow(
            () ->
                new BadInputException(
                    "log ψ needs a ground state that VMC sampled, or a pure state of up to "
                        + Amplitudes.MOST_SPINS
                        + " spins"));
  }
}
