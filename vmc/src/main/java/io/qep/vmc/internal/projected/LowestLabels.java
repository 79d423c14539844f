package io.qep.vmc.internal.projected;

import io.qep.internal.symmetry.LatticeGroup;
import io.qep.internal.symmetry.LittleGroup;
import io.qep.internal.symmetry.OrbitMatrix;
import io.qep.internal.symmetry.Orbits;
import io.qep.models.Seeds;
import io.qep.numerics.Lanczos;
import io.qep.vmc.internal.analysis.Sector;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Settles what the keys of a sector leave open, where the spins are so few that Lanczos on their
 * orbits costs less than a step. Excited levels lie close, and a race would need a whole descent in
 * each to order them.
 */
final class LowestLabels {
  private static final int MOST_SPINS = 20;
  private static final Lanczos LANCZOS = new Lanczos(1000);

  /** In energy scales. Levels that are closer than ten times this all stay in the race. */
  private static final double RESIDUAL = 1e-6;

  private static final long STORED_BYTES = 1 << 26;

  private LowestLabels() {}

  /** Those of a space that may hold its lowest state. Like the pilot, this takes a budget. */
  static List<ProjectedSpace.Label> of(ProjectedSpace space) {
    List<ProjectedSpace.Label> labels = space.labels();
    Sector sector = space.sector();
    if (labels.size() < 2
        || !space.options().namesSector()
        || sector.spins() > MOST_SPINS
        || !(sector.isWhole() || sector.isJoinedByExchanges())
        || !space.tuning().isPrecise()
        || space.tuning().budget() == 0) {
      return labels;
    }
    LatticeGroup lattice = LatticeGroup.of(space.system().hamiltonian(), sector::isKeptBy);
    double[] energies =
        labels.stream().mapToDouble(label -> lowest(space, lattice, label)).toArray();
    double least = Arrays.stream(energies).min().orElseThrow();
    return IntStream.range(0, energies.length)
        .filter(k -> !(energies[k] > least + 10 * RESIDUAL))
        .mapToObj(labels::get)
        .toList();
  }

  /** NaN if it is not known. */
  private static double lowest(
      ProjectedSpace space, LatticeGroup lattice, ProjectedSpace.Label label) {
    Optional<LittleGroup> little = LittleGroup.of(lattice, label.irrep());
    if (little.isEmpty()) {
      return Double.NaN;
    }
    Sector sector = space.sector();
    var orbits =
        new Orbits(
            little.get(),
            sector.isWhole() ? -1 : (sector.spins() - sector.magnetization()) / 2,
            label.flip());
    if (orbits.size() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    long length = (lattice.complex() || orbits.isComplex() ? 2L : 1L) * orbits.size();
    Lanczos.RitzValue found =
        LANCZOS.lowestValue(
            new OrbitMatrix(
                orbits, space.system().hamiltonian(), space.system().scale(), STORED_BYTES),
            Seeds.stream(1).doubles(length, -1, 1).toArray(),
            (value, residual) -> residual <= RESIDUAL);
    return found.converged() ? found.value() : Double.NaN;
  }
}
