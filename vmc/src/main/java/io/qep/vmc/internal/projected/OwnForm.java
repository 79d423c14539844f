package io.qep.vmc.internal.projected;

import io.qep.vmc.ansatz.LogAmplitude;
import io.qep.vmc.internal.amplitude.AmplitudeFamily;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.spin.SpinSystem;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/**
 * A user's {@link LogAmplitude} as the φ of a projected state.
 *
 * @param gauge the spins that give φ a sign when they are down
 */
record OwnForm(LogAmplitude amplitude, int spins, int size, BitSet gauge) implements Form {
  /** Apart from the numbers of {@link Layout.Pairs}. */
  private static final int CODE = 3;

  @Override
  public int parts() {
    return amplitude.isComplex() ? 2 : 1;
  }

  @Override
  public int ownParity() {
    return 0;
  }

  @Override
  public OwnForm withoutFlip() {
    return this;
  }

  /** Each of about as many flips as spins takes a new log φ, without the help of vector lanes. */
  @Override
  public double operations() {
    return 10.0 * spins * size;
  }

  @Override
  public String name() {
    return amplitude.name() + " of " + spins + " spins";
  }

  @Override
  public double[] code() {
    return new double[] {CODE, amplitude.name().hashCode(), size, parts()};
  }

  @Override
  public List<List<double[]>> starts(
      SpinSystem system, Sector sector, Supervision clock, long seed) {
    return List.of(List.of(AmplitudeFamily.initialParameters(amplitude, spins, seed)));
  }

  @Override
  public double[] repacked(double[] parameters, Form other) {
    return parameters;
  }

  @Override
  public Images at(Projection projection, double[] parameters) {
    return new OwnImages(this, projection, parameters);
  }

  /** Another machine can load only the classes that came with qep's own. */
  boolean isPortable() {
    return amplitude instanceof Serializable
        && Objects.equals(
            amplitude.getClass().getClassLoader(), LogAmplitude.class.getClassLoader());
  }
}
