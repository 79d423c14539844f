package io.qep.vmc.internal.nd4j;

import io.qep.models.Operator;
import io.qep.models.ParticleOperator;
import io.qep.models.PauliSum;
import io.qep.models.solver.Detector;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import io.qep.vmc.internal.amplitude.AmplitudeWavefunction;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.Problem;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.gaussian.GaussianAnsatz;
import io.qep.vmc.internal.gaussian.GaussianWavefunction;
import io.qep.vmc.internal.rbm.RbmWavefunction;
import io.qep.vmc.internal.spin.SpinAnsatz;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Another ansatz, with the same parameters, whose members are evaluated as whole ND4J arrays. */
public record Nd4jAnsatz<O extends Operator<O>, C>(
    Ansatz<O, C> host, UnaryOperator<Wavefunction<C>> twin) implements Ansatz<O, C> {
  public static Nd4jAnsatz<PauliSum, ConnectedElements> ofSpins(
      SpinAnsatz ansatz, DeviceBatch batch) {
    return new Nd4jAnsatz<>(
        ansatz,
        member ->
            member instanceof RbmWavefunction rbm
                ? new Nd4jRbm(rbm, batch)
                : new Nd4jAmplitude((AmplitudeWavefunction) member, batch));
  }

  public static Nd4jAnsatz<ParticleOperator, List<ParticleOperator>> ofParticles(
      GaussianAnsatz ansatz, DeviceBatch batch) {
    return new Nd4jAnsatz<>(
        ansatz, member -> new Nd4jGaussian((GaussianWavefunction) member, ansatz, batch));
  }

  @Override
  public C compile(List<O> local, List<O> averaged) {
    return host.compile(local, averaged);
  }

  @Override
  public Wavefunction<C> at(double[] parameters) {
    return twin.apply(host.at(parameters));
  }

  @Override
  public Ansatz<O, C> widenedFor(O nudgedHamiltonian) {
    return new Nd4jAnsatz<>(host.widenedFor(nudgedHamiltonian), twin);
  }

  @Override
  public Detector detector(State<O> state, ChainGroups<C> chains, List<O> observables) {
    return host.detector(state, chains, observables);
  }

  @Override
  public Optional<Solver<O>> solverBeyond(O nudgedHamiltonian) {
    return host.solverBeyond(nudgedHamiltonian);
  }

  @Override
  public Wavefunction<C> adopt(Wavefunction<C> narrower) {
    return twin.apply(host.adopt(narrower));
  }

  @Override
  public void requireNudge(O hamiltonian, O cost, double beta) {
    host.requireNudge(hamiltonian, cost, beta);
  }

  @Override
  public List<Warning> highVariance(
      String state, double variance, Problem<O, ?> problem, Tuning tuning) {
    return host.highVariance(state, variance, problem, tuning);
  }

  @Override
  public Optional<Measurement> averages(Wavefunction<C> state, O hamiltonian, List<O> observables) {
    return host.averages(state.host(), hamiltonian, observables);
  }

  @Override
  public Anchor anchor() {
    return host.anchor();
  }

  @Override
  public Snapshot stored(double[] parameters) {
    return host.stored(parameters);
  }

  @Override
  public String shape() {
    return host.shape();
  }
}
