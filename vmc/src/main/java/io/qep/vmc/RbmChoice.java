package io.qep.vmc;

import io.qep.models.BadInputException;
import io.qep.models.solver.Effort;
import io.qep.numerics.Parallel;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.choice.Asked;
import io.qep.vmc.internal.choice.Family;
import io.qep.vmc.internal.rbm.RbmFamily;
import io.qep.vmc.internal.rbm.RbmLayout;
import io.qep.vmc.internal.rbm.RbmOptions;
import io.qep.vmc.internal.spin.SpinFamily;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.Locale;
import java.util.Objects;

/** The built-in RBM, and what it takes of the heap. */
record RbmChoice(RbmOptions options, Asked escalation) implements AnsatzChoice {
  @Override
  public void check(int spins, SpinSolver solver) {
    Integer neighbourhood = options.neighbourhood();
    if (solver.isOnNd4j() && neighbourhood != null && neighbourhood < spins) {
      throw SpinSolver.notOnNd4j();
    }
    requireMemory(solver, spins, Objects.requireNonNullElse(options.hiddenUnits(), 1), false, 0);
  }

  @Override
  public SpinFamily family(SpinSystem system, Sector sector, SpinSolver solver) {
    var family = new RbmFamily(system, options, !solver.isOnNd4j());
    RbmLayout layout = family.shape(sector).layout();
    requireMemory(solver, layout.spins(), layout.units(), layout.complex(), layout.doubles());
    return family;
  }

  @Override
  public AnsatzChoice unconstrained() {
    return new RbmChoice(
        options.unconstrained(),
        escalation.only().isEmpty() && !asked().keys().isEmpty()
            ? Asked.only(Family.RBM)
            : escalation.equals(Asked.NOTHING) ? Asked.without(Family.PROJECTED) : escalation);
  }

  @Override
  public Asked asked() {
    return escalation.with(options.keys(), false);
  }

  @Override
  public boolean isUsual() {
    return !escalation.names(Family.DMRG) && options.equals(RbmOptions.DEFAULTS);
  }

  @Override
  public boolean isTiedToZ() {
    return options.complex() != null
        || (options.symmetry() != RbmOptions.Symmetry.AUTO
            && options.symmetry() != RbmOptions.Symmetry.NONE);
  }

  @Override
  public boolean isComplex() {
    return Boolean.TRUE.equals(options.complex());
  }

  /**
   * Three states at once, each with caches for a step's samples, tables and the solver's vectors.
   */
  private static void requireMemory(
      SpinSolver solver, int spins, int units, boolean complex, double parameters) {

    VmcSettings settings = solver.settings();
    double measured =
        Math.min((double) settings.samples() / settings.groups(), 4096)
            * Math.min(settings.groups(), Parallel.threads());
    double samples =
        solver.isSummed() ? Math.pow(2, spins) : Math.max(settings.stepSamples(), measured);
    samples += (double) settings.chains() * settings.groups() * solver.replicas();
    double rows = spins + (units + 1.0) * (complex ? 2 : 1);
    double doubles =
        6 * samples * rows
            + parameters * (36 + 6.0 * settings.groups() + 2.0 * settings.patience());

    if (settings.backend() == VmcSettings.Backend.ND4J
        && settings.optimizer() == VmcSettings.Optimizer.GAUSS_NEWTON) {
      // The metric keeps every flip of its samples outside the heap, where ND4J allows as much
      // again.
      double kept =
          Math.min(
              Math.max(settings.stepSamples(), settings.chains() * (double) settings.groups()),
              16 * parameters + settings.chains());
      doubles = Math.max(doubles, 2 * kept * spins * rows / (settings.isSinglePrecision() ? 2 : 1));
    }
    double bytes = 8 * doubles * (settings.effort() == Effort.PRECISE ? 1 : Parallel.threads());
    if (bytes > Runtime.getRuntime().maxMemory() || parameters > Integer.MAX_VALUE / 2.0) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "an RBM of %d spins and %d hidden units needs about %.1f GB, and the heap has %.1f GB."
                  + " Lower RbmSolver.hiddenUnits or VmcSettings.stepSamples, or give Java a larger -Xmx",
              spins,
              units,
              bytes / 1e9,
              Runtime.getRuntime().maxMemory() / 1e9));
    }
  }
}
