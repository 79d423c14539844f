package io.qep.vmc.internal.rbm;

import io.qep.internal.symmetry.Invariance;
import io.qep.models.PauliSum;
import io.qep.models.solver.Snapshot;
import io.qep.models.solver.Solver;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.analysis.SpaceGroup;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.spin.SpinAnsatz;
import io.qep.vmc.internal.spin.SpinSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Restricted Boltzmann machines (Carleo and Troyer 2016, arXiv:1606.02318), perhaps with a Jastrow
 * factor.
 *
 * @param layout with a row for each input
 * @param group the permutations of the inputs under whose generators ψ is held unchanged
 * @param guidePower as {@link RbmWavefunction#guidePower}
 */
public record RbmAnsatz(
    SpinSpace space,
    Inputs inputs,
    RbmLayout layout,
    boolean even,
    SpaceGroup group,
    WeightSharing sharing,
    double guidePower)
    implements SpinAnsatz {
  public RbmAnsatz(SpinSpace space, RbmLayout layout, boolean even, SpaceGroup group) {
    this(space, Inputs.spinsAlone(layout.spins()), layout, even, group, 1);
  }

  RbmAnsatz(
      SpinSpace space,
      Inputs inputs,
      RbmLayout layout,
      boolean even,
      SpaceGroup group,
      double guidePower) {
    this(space, inputs, layout, even, group, new WeightSharing(layout, group, even), guidePower);
  }

  @Override
  public Optional<double[]> nearest(Wavefunction<?> other) {
    return other instanceof RbmWavefunction rbm
            && rbm.ansatz().layout().equals(layout)
            && rbm.ansatz().inputs().equals(inputs)
        ? Optional.of(symmetrized(rbm.parameters().clone()))
        : Optional.empty();
  }

  @Override
  public double[] restore(Snapshot snapshot, int size) {
    return symmetrized(SpinAnsatz.super.restore(snapshot, size));
  }

  private double[] symmetrized(double[] parameters) {
    sharing.project(parameters);
    return parameters;
  }

  @Override
  public RbmWavefunction at(double[] parameters) {
    List<Factor> factors = new ArrayList<>();
    factors.add(
        layout.complex()
            ? new ComplexRbm(layout, parameters)
            : layout.connectivity().isLocal()
                ? new LocalRbm(layout, parameters)
                : new RealRbm(layout, parameters));
    if (layout.pairs()) {
      factors.add(new Jastrow(layout, parameters));
    }
    if (!inputs.products().isEmpty()) {
      factors.replaceAll(factor -> new FactorOfProducts(factor, inputs));
    }
    return new RbmWavefunction(this, parameters, factors, guidePower);
  }

  @Override
  public RbmAnsatz widenedFor(PauliSum nudged) {
    RbmLayout wide = nudged.isReal() ? layout : layout.madeComplex();
    boolean stillEven = even && Invariance.isEven(nudged);
    SpaceGroup kept = group.generators().isEmpty() ? group : keptBy(nudged);
    boolean same =
        wide.equals(layout)
            && stillEven == even
            && kept.generators().size() == group.generators().size();
    return same ? this : new RbmAnsatz(space, inputs, wide, stillEven, kept, guidePower);
  }

  private SpaceGroup keptBy(PauliSum nudged) {
    var invariance = new Invariance(nudged, space.gauge().spins());
    return group.keeping(element -> invariance.under(Arrays.copyOf(element, inputs.spins())));
  }

  /** Imaginary parts come last, and start at zero. */
  @Override
  public RbmWavefunction adopt(Wavefunction<ConnectedElements> narrower) {
    return at(Arrays.copyOf(narrower.parameters(), layout.size()));
  }

  @Override
  public Optional<Solver<PauliSum>> solverBeyond(PauliSum nudged) {
    return layout.connectivity().isLocal() && !nudged.isReal()
        ? Optional.of(space.solver())
        : SpinAnsatz.super.solverBeyond(nudged);
  }

  @Override
  public String remedy() {
    return "Enlarge the ansatz (RbmSolver.hiddenUnits) or raise VmcSettings.stepSamples";
  }

  @Override
  public String shape() {
    return "a %s%s RBM of %s spins%s and %s hidden units, %s a pair factor, %s"
        .formatted(
            layout.connectivity().isLocal() ? "local, " : "",
            layout.complex() ? "complex" : "real",
            inputs.spins(),
            inputs.products().isEmpty()
                ? ""
                : ", " + inputs.products().size() + " of their products",
            layout.units(),
            layout.pairs() ? "with" : "without",
            group.order() == 1 ? "in no filters" : "in filters of " + group.order());
  }
}
