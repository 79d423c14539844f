package io.qep.vmc.internal.excited;

import io.qep.models.ComputationException;
import io.qep.models.Operator;
import io.qep.models.solver.Effort;
import io.qep.vmc.internal.core.Ansatz;
import io.qep.vmc.internal.core.ChainGroups;
import io.qep.vmc.internal.core.StepTuning;
import io.qep.vmc.internal.core.Tuning;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.excited.TangentSpace.Column;
import io.qep.vmc.internal.sr.StochasticReconfiguration;
import io.qep.vmc.internal.state.VmcState;
import java.util.List;

/**
 * One level of a Hamiltonian, and the tangent space in which it is sought.
 *
 * @param ground the state ψ₀ that is sampled, which for a nudged Hamiltonian is still the free one
 * @param ansatz the family of ψ₀, with no symmetry imposed
 */
public record LevelProblem<O extends Operator<O>, C>(
    VmcState<O, C> ground, Ansatz<O, C> ansatz, O hamiltonian, int level) {

  /** The levels above that are found as well: one to tell the gap, and one to speed that one up. */
  private static final int ABOVE = 2;

  int blockSize() {
    return level + 1 + ABOVE;
  }

  Tuning tuning() {
    return ground.tuning();
  }

  double scale() {
    return ground.problem().scale();
  }

  Wavefunction<C> origin() {
    return ansatz.adopt(ground.wavefunction());
  }

  /** Fresh samples for one step, with the local values of compiled operators. */
  TangentSpace<C> draw(C operators, int count) {
    ChainGroups<C> chains = ground.chains();
    List<double[]> samples = chains.draw(chains.lengthFor(tuning().stepSamples()));
    return new TangentSpace<>(ansatz, origin(), samples, operators, count);
  }

  /** The same on the fewest that tell a block of states apart. */
  TangentSpace<C> glance(C operator) {
    return new TangentSpace<>(ansatz, origin(), ground.chains().draw(0, 2), operator, 1);
  }

  Column correction(TangentSpace<C> tangent, double[] residual) {
    StepTuning step = tuning().implicitStep();
    if (tuning().effort() == Effort.PRECISE && step.diagonalShift().isEmpty()) {
      // A linear problem cannot overshoot, and its last digits lie in the faint directions.
      int parameters = ground.wavefunction().parameters().length;
      step = step.withShift(step.diagonalShift(parameters, residual.length) / 10);
    }
    return tangent.correction(
        residual, new StochasticReconfiguration<>(step, scale()), ground.problem().compiled());
  }

  /** The block of lowest states within a subspace, which must reach up to the level. */
  List<Column> lowest(RitzSubspace subspace) {
    if (subspace.size() <= level) {
      throw new ComputationException(
          "the samples of the ground state tell only "
              + subspace.size()
              + " of the lowest states apart, too few for level "
              + level
              + ". Raise VmcSettings.stepSamples, or use the Exact solver");
    }
    return subspace.lowest(blockSize());
  }

  /** The same within the span of some vectors, on new samples. */
  List<Column> lowest(TangentSpace<C> tangent, List<double[]> vectors) {
    var subspace = new RitzSubspace();
    vectors.forEach(vector -> subspace.add(tangent.column(vector)));
    return lowest(subspace);
  }
}
