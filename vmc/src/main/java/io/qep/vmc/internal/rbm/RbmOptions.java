package io.qep.vmc.internal.rbm;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What was asked of an RBM. Null is left to the Hamiltonian. */
public record RbmOptions(
    @Nullable Integer hiddenUnits,
    @Nullable Integer neighbourhood,
    @Nullable Boolean complex,
    @Nullable Boolean pairs,
    Symmetry symmetry) {
  public static final RbmOptions DEFAULTS = new RbmOptions(null, null, null, null, Symmetry.AUTO);

  /** The choices of the public API. */
  public enum Symmetry {
    AUTO,
    NONE,
    FLIP,
    TRANSLATIONS,
    FULL
  }

  /** Those that were given, by their names in Java. */
  public List<String> keys() {
    return Stream.of(
            hiddenUnits == null ? "" : "RbmSolver.hiddenUnits",
            neighbourhood == null ? "" : "RbmSolver.neighbourhood",
            complex == null ? "" : "RbmSolver.complex",
            pairs == null ? "" : "RbmSolver.pairs",
            symmetry == Symmetry.AUTO ? "" : "RbmSolver.symmetry")
        .filter(key -> !key.isEmpty())
        .toList();
  }

  public RbmOptions withHiddenUnits(int value) {
    return new RbmOptions(value, neighbourhood, complex, pairs, symmetry);
  }

  public RbmOptions withNeighbourhood(int value) {
    return new RbmOptions(hiddenUnits, value, complex, pairs, symmetry);
  }

  public RbmOptions withComplex(boolean value) {
    return new RbmOptions(hiddenUnits, neighbourhood, value, pairs, symmetry);
  }

  public RbmOptions withPairs(boolean value) {
    return new RbmOptions(hiddenUnits, neighbourhood, complex, value, symmetry);
  }

  public RbmOptions withSymmetry(Symmetry value) {
    return new RbmOptions(hiddenUnits, neighbourhood, complex, pairs, value);
  }

  /** For a Hamiltonian with fewer symmetries than these options may assume. */
  public RbmOptions unconstrained() {
    return new RbmOptions(
        hiddenUnits, null, null, pairs, symmetry == Symmetry.NONE ? Symmetry.NONE : Symmetry.AUTO);
  }
}
