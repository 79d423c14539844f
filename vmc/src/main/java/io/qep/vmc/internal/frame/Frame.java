package io.qep.vmc.internal.frame;

import io.qep.models.PauliSum;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.spin.SpinAnsatz;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A rotation of each spin, and then a Clifford circuit that may taper some spins off. */
public final class Frame {
  /** Axes that differ by no more than this in any component share their states. */
  private static final double NEAR = 0.3;

  /** A rounding that is worth telling of. */
  private static final double COARSE = 1e-9;

  private final Axes axes;
  private final Clifford circuit;

  Frame(Axes axes, Clifford circuit) {
    this.axes = axes;
    this.circuit = circuit;
  }

  Axes axes() {
    return axes;
  }

  Clifford circuit() {
    return circuit;
  }

  /** Those of the user's system. */
  int spins() {
    return circuit.spins();
  }

  /** Whether an operator can be written in this frame, with a workable number of terms. */
  boolean affords(PauliSum operator) {
    SpinAnsatz.requireSites(operator, spins());
    return axes.affords(Coupling.of(operator));
  }

  /** Whether it also leaves the tapered spins as they are. */
  boolean holds(PauliSum operator) {
    return affords(operator) && (circuit.tapered().isEmpty() || circuit.holds(turned(operator)));
  }

  /**
   * Whether the ground state of another Hamiltonian is sure to lie in it. Tapering leaves doubt.
   */
  public boolean suits(PauliSum hamiltonian) {
    return circuit.tapered().isEmpty() && affords(hamiltonian);
  }

  /** Whether two conserved strings anticommute, which the spins that are left may not show. */
  boolean hidesDegeneracy(PauliSum hamiltonian) {
    return !circuit.tapered().isEmpty() && Conservation.of(turned(hamiltonian)).forcesDegeneracy();
  }

  private PauliSum turned(PauliSum operator) {
    return axes.apply(Coupling.of(operator));
  }

  /** The operator with the same means in this frame. */
  public PauliSum apply(PauliSum operator) {
    return circuit.apply(turned(operator));
  }

  /** Whether each configuration here is one of the user's. */
  boolean keepsZ() {
    return circuit.isNone() && axes.keepsZ();
  }

  /** Whether a state of another frame is a fair start in this one. */
  public boolean isNear(Frame other) {
    return spins() == other.spins()
        && circuit.isSameAs(other.circuit)
        && axes.distance(other.axes) <= NEAR;
  }

  @Override
  public String toString() {
    List<String> parts = new ArrayList<>();
    if (!axes.isWritten()) {
      Rotation first = axes.rotations().get(0);
      parts.add(
          axes.isUniform()
              ? "every spin has its z along "
                  + name(first.axis(2))
                  + " and its x along "
                  + name(first.axis(0))
              : axes.keepsZ() ? "each spin is turned about z" : "each spin has axes of its own");
    }
    if (!circuit.isNone()) {
      int tapered = circuit.tapered().cardinality();
      parts.add(
          "a Clifford circuit takes commuting terms to single spins"
              + (tapered == 0 ? "" : ", and leaves " + (spins() - tapered) + " of the " + spins()));
    }
    return String.join(", and then ", parts)
        + (axes.rounding() < COARSE
            ? ""
            : String.format(
                Locale.ROOT, ", with coefficients taken as rounded to %.0e", axes.rounding()));
  }

  private static String name(double[] axis) {
    for (int a = 0; a < 3; a++) {
      if (Math.abs(axis[a]) == 1) {
        return (axis[a] < 0 ? "-" : "") + "xyz".charAt(a);
      }
    }
    return Arrays.stream(axis)
        .mapToObj(component -> String.format(Locale.ROOT, "%.3f", component))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
