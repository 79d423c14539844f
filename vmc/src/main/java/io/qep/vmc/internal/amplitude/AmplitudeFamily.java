package io.qep.vmc.internal.amplitude;

import io.qep.models.Require;
import io.qep.models.Seeds;
import io.qep.models.solver.Warning;
import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.internal.analysis.SignGauge;
import io.qep.vmc.internal.spin.SpinFamily;
import io.qep.vmc.internal.spin.SpinSpace;
import io.qep.vmc.internal.spin.SpinSystem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** Makes an ansatz of a {@link LogAmplitude}, once it has passed its checks. */
public record AmplitudeFamily(SpinSystem system, LogAmplitude amplitude) implements SpinFamily {
  /** How far each parameter is moved for the checks, off any symmetry of the start alone. */
  private static final double GENERAL_POSITION = 0.1;

  /** Refuses a real ansatz for a state with signs. */
  public AmplitudeFamily {
    if (!amplitude.isComplex()
        && !(amplitude.hasOwnSign()
            ? system.terms().stream().allMatch(term -> !term.imaginary() && term.most() <= 0)
            : system.gauge().stoquastic())) {
      throw GuardedAmplitude.fault(
          amplitude,
          "is real, so its state is positive"
              + (amplitude.hasOwnSign() ? "" : " up to a sign on each spin")
              + ", and this Hamiltonian's is not. Use a complex ansatz, as the RBM of the Vmc solver can be");
    }
  }

  /** Its starting parameters, or the reason why it has none for so many spins. */
  public static double[] initialParameters(LogAmplitude amplitude, int spins, long seed) {
    double[] parameters =
        GuardedAmplitude.call(
            amplitude, "initialParameters", () -> amplitude.initialParameters(spins, seed));
    if (parameters.length == 0) {
      throw GuardedAmplitude.fault(amplitude, "has no parameters");
    }
    return Require.vector(
            "the initial parameters of " + amplitude.name(), parameters, parameters.length)
        .clone();
  }

  @Override
  public Start start(SpinSpace gauged, long seed) {
    SpinSpace space =
        amplitude.hasOwnSign()
            ? new SpinSpace(
                new SignGauge(new BitSet(), !amplitude.isComplex()),
                gauged.sampler(),
                gauged.solver())
            : gauged;
    double[] parameters = initialParameters(amplitude, space.spins(), seed);
    UniformRandomProvider random = Seeds.stream(seed, -1);
    double[] general =
        Arrays.stream(parameters)
            .map(p -> p + GENERAL_POSITION * random.nextDouble(-1, 1))
            .toArray();
    AmplitudeWavefunction trial =
        new AmplitudeAnsatz(space, amplitude, BuiltInSymmetry.none(space.spins())).at(general);
    double[] spins = space.sampler().scattered(random);
    new AmplitudeCheck(trial, spins, random).run();
    BuiltInSymmetry symmetry = BuiltInSymmetry.of(trial, trial.rows(spins));
    return new Start(
        new AmplitudeAnsatz(space, amplitude, symmetry),
        List.of(parameters),
        Optional.empty(),
        doubts(symmetry, space.gauge()));
  }

  private List<Warning> doubts(BuiltInSymmetry symmetry, SignGauge gauge) {
    boolean kept = symmetry.isKeptBy(system.hamiltonian(), gauge);
    if (symmetry.isTrivial() || (kept && system.gauge().stoquastic())) {
      return List.of();
    }
    return List.of(
        new Warning(
            "imposed symmetry",
            "the ansatz "
                + amplitude.name()
                + " is symmetric by construction, and "
                + (kept
                    ? "with these signs a lower state may lack the symmetry"
                    : "this Hamiltonian is not, so it cannot hold the ground state")
                + ". Compare with an ansatz that is not"));
  }
}
