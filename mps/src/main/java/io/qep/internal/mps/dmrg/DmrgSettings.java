package io.qep.internal.mps.dmrg;

import io.qep.internal.mps.Charge;
import io.qep.internal.mps.SpinChain;
import io.qep.models.BadInputException;
import io.qep.models.solver.Effort;
import io.qep.numerics.Parallel;
import java.util.Locale;
import java.util.function.Consumer;

/** The limits of a search, and where it reports its sweeps. */
public record DmrgSettings(
    int bondDimension, double cutoff, int maxSweeps, Effort effort, Consumer<String> progress) {
  boolean isPrecise() {
    return effort == Effort.PRECISE;
  }

  /** The change of the energy over a sweep that ends the search, as a share of Σ |coefficient|. */
  double tolerance() {
    return Math.max(cutoff, isPrecise() ? 1e-12 : 1e-8);
  }

  DmrgSettings preciseAndSilent() {
    return new DmrgSettings(bondDimension, cutoff, maxSweeps, Effort.PRECISE, line -> {});
  }

  void report(String line) {
    if (isPrecise()) {
      progress.accept(line);
    }
  }

  /**
   * Refuses a chain whose environments do not fit: those of every site, the larger ones of a step,
   * and the vectors of Lanczos.
   *
   * @param channels of the operator at each site
   * @param states that are held at once
   */
  void requireMemory(SpinChain chain, int[] channels, int states) {
    double doubles = 0;
    double step = 0;
    int widest = 0;
    for (int site = 0; site < channels.length; site++) {
      double area = Math.pow(bondAt(site + 1, channels.length), 2);
      doubles += area * (channels[site] + 3.0 * states + 2);
      step = Math.max(step, area * (4.0 * channels[site] + 128));
      widest = Math.max(widest, channels[site]);
    }
    int blocks = chain.charge() == Charge.MAGNETIZATION ? 4 : chain.charge() == Charge.NONE ? 1 : 2;
    double bytes =
        12 * (doubles + step) * chain.parts() / blocks * (isPrecise() ? 1 : Parallel.threads());
    double bond = bondAt(channels.length / 2, channels.length);
    if (bytes > Runtime.getRuntime().maxMemory() || bond > 1 << 14) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "dmrg at bond dimension %.0f, with %d operator channels, may need %.1f GB, and the heap has %.1f GB."
                  + " Lower Dmrg.bondDimension, or give Java a larger -Xmx",
              bond,
              widest,
              bytes / 1e9,
              Runtime.getRuntime().maxMemory() / 1e9));
    }
  }

  private double bondAt(int cut, int sites) {
    return Math.min(bondDimension, Math.pow(2, Math.min(cut, sites - cut)));
  }
}
