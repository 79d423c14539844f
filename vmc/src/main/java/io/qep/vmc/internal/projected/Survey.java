package io.qep.vmc.internal.projected;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.Seeds;
import io.qep.numerics.Parallel;
import io.qep.numerics.Vectors;
import io.qep.samplers.Chains;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The energy of one φ in every sector at once. The Hamiltonian commutes with the group, so the same
 * terms serve them all.
 */
final class Survey {
  /** A sector with less of the weight is lost in the rounding. */
  private static final double NEGLIGIBLE = 1e-9;

  /** A sector, and its energy with two errors added. */
  record Entry(ProjectedSpace.Label label, double energy) {}

  /** |ψ|²/q and ψ* Hψ/q on one sample. */
  private record Share(double weight, double energy) {}

  private Survey() {}

  /** The sectors in which φ has any weight, lowest first, from where some chains stand. */
  static List<Entry> of(Entrant entrant, ProjectedWavefunction state, int samples, long seed) {
    ProjectedSpace space = entrant.space();
    space.tuning().begin("survey of the sectors");
    Projection all = space.everyImage(state.projection().copies());
    var everyImage = new ProjectedWavefunction(all, state.parameters(), true);
    List<Chains> starts = entrant.chains().positions();
    List<Images.Terms> tiles =
        Parallel.map(
            (samples - 1) / LANES + 1,
            t -> {
              GuideChains chains =
                  everyImage.continueChains(starts.get(t % starts.size()), Seeds.stream(seed, t));
              chains.sweep();
              return everyImage
                  .images()
                  .apply(entrant.descent().problem().compiled(), chains.spins(), false);
            });
    // In units of φ, so that the weights of all sectors add up to about 1 for each sample.
    List<double[]> guides =
        tiles.stream()
            .map(tile -> Arrays.stream(tile.values()).mapToDouble(all::guide).toArray())
            .toList();
    double unit = Vectors.norm(tiles.get(0).values()[0]) / guides.get(0)[0];
    guides.forEach(row -> Vectors.scale(unit, row));
    List<ProjectedSpace.Label> labels = space.labels();
    return Parallel.map(labels.size(), k -> entry(space, all, labels.get(k), tiles, guides))
        .stream()
        .flatMap(Optional::stream)
        .sorted(Comparator.comparingDouble(Entry::energy))
        .toList();
  }

  private static Optional<Entry> entry(
      ProjectedSpace space,
      Projection all,
      ProjectedSpace.Label label,
      List<Images.Terms> tiles,
      List<double[]> guides) {
    Projection own =
        all.with(
            all.form(),
            all.images().stream()
                .map(image -> space.image(image.copy(), image.sites(), image.flipped(), label))
                .toList());
    List<Share> shares = new ArrayList<>();
    for (int t = 0; t < tiles.size(); t++) {
      Images.Terms tile = tiles.get(t);
      for (int l = 0; l < LANES; l++) {
        double guide = guides.get(t)[l];
        double x = own.sum(tile.values()[l], 0) / guide;
        double y = own.sum(tile.values()[l], 1) / guide;
        double[] applied = tile.applied()[l][0];
        shares.add(
            new Share(x * x + y * y, (x * own.sum(applied, 0) + y * own.sum(applied, 1)) / guide));
      }
    }
    double weight = shares.stream().mapToDouble(Share::weight).sum();
    double energy = shares.stream().mapToDouble(Share::energy).sum() / weight;
    double error =
        Vectors.norm(
                shares.stream()
                    .mapToDouble(share -> share.energy - energy * share.weight)
                    .toArray())
            / weight;
    return weight > NEGLIGIBLE * shares.size()
        ? Optional.of(new Entry(label, energy + 2 * error))
        : Optional.empty();
  }
}
