package io.qep.reference.internal.dmrg;

import io.qep.models.BadInputException;
import io.qep.models.solver.Effort;
import io.qep.numerics.Parallel;
import java.util.Locale;
import java.util.function.Consumer;

/** The limits of a search, and where it reports its sweeps. */
public record DmrgSettings(
    int bondDimension, double cutoff, int maxSweeps, Effort effort, Consumer<String> progress) {
  /** The change of the energy over a sweep that ends the search, as a share of Σ |coefficient|. */
  double tolerance() {
    return Math.max(cutoff, effort == Effort.PRECISE ? 1e-12 : 1e-8);
  }

  DmrgSettings preciseAndSilent() {
    return new DmrgSettings(bondDimension, cutoff, maxSweeps, Effort.PRECISE, line -> {});
  }

  void report(String line) {
    if (effort == Effort.PRECISE) {
      progress.accept(line);
    }
  }

  /** The environments of every site, and those of the variance for each pair of channels. */
  void requireMemory(int sites, int channels) {
    double bond = Math.min(bondDimension, Math.pow(2, Math.floorDiv(sites, 2)));
    double doubles =
        bond * bond * (sites * (channels + 6.0) + 8.0 * channels * channels + 16.0 * channels + 64);
    double bytes = 8 * doubles * (effort == Effort.PRECISE ? 1 : Parallel.threads());
    if (bytes > Runtime.getRuntime().maxMemory() || bond > 1 << 14) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "dmrg at bond dimension %.0f, with %d operator channels, may need %.1f GB, and the heap has %.1f GB."
                  + " Lower Dmrg.bondDimension, or give Java a larger -Xmx",
              bond,
              channels,
              bytes / 1e9,
              Runtime.getRuntime().maxMemory() / 1e9));
    }
  }
}
