package io.qep.vmc.internal.pilot;

import static io.qep.samplers.Chains.LANES;

import io.qep.numerics.Vectors;
import io.qep.vmc.ansatz.FlipCache;
import io.qep.vmc.internal.analysis.ConnectedElements;
import io.qep.vmc.internal.kernels.Kernels;
import io.qep.vmc.internal.spin.SpinTile;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pilot times its Jastrow factor, on 64 configurations. Only the factor has parameters. */
final class PilotTile extends SpinTile {
  private final PilotWavefunction wavefunction;
  private final BondFactor factor;
  private final Ratios ratios;

  PilotTile(PilotWavefunction wavefunction, double[] spins) {
    this(wavefunction, spins, new Ratios(wavefunction, spins));
  }

  private PilotTile(PilotWavefunction wavefunction, double[] spins, Ratios ratios) {
    super(wavefunction, spins, ratios);
    this.wavefunction = wavefunction;
    this.ratios = ratios;
    factor = wavefunction.ansatz().factor();
  }

  /** The chains draw whole configurations, so it follows no flip. */
  private static final class Ratios implements FlipCache {
    private record Held(Ratios owner, PilotAmplitudes.Environments environments) {}

    /** Environments take megabytes, so a thread keeps only those of the tile that it is on. */
    private static final ThreadLocal<Held> HELD = new ThreadLocal<>();

    private final PilotWavefunction wavefunction;
    private final double[] spins;

    /** The stiffness asks again for the ratios of the local energy. */
    private final IdentityHashMap<int[], double[]> known = new IdentityHashMap<>();

    private double @Nullable [] log;

    Ratios(PilotWavefunction wavefunction, double[] spins) {
      this.wavefunction = wavefunction;
      this.spins = spins;
    }

    private PilotAmplitudes.Environments environments() {
      Held held = HELD.get();
      if (held == null || !held.owner().equals(this)) {
        held = new Held(this, wavefunction.ansatz().amplitudes().new Environments(spins));
        HELD.set(held);
      }
      return held.environments();
    }

    /** The rows log |ψ| and phase. */
    double[] logPsi() {
      if (log == null) {
        log = new double[2 * LANES];
        wavefunction.ansatz().factor().log(wavefunction.parameters(), spins, log);
        Vectors.addScaled(1, environments().logPsi(), log);
      }
      return log.clone();
    }

    @Override
    public void refresh() {
      throw new IllegalStateException("the configurations of a pilot's tile never change");
    }

    @Override
    public void flip(int[] sites, double[] accepted) {
      refresh();
    }

    @Override
    public void multiplyRatio(int[] sites, double[] values) {
      double[] ratio = known.computeIfAbsent(sites, this::ratio);
      System.arraycopy(ratio, 0, values, 0, ratio.length);
    }

    private double[] ratio(int[] sites) {
      BondFactor factor = wavefunction.ansatz().factor();
      double[] change = new double[LANES];
      factor.addLog(-2, factor.changedBy(sites), wavefunction.parameters(), spins, change);
      Kernels.BEST.exp(change, 1);
      double[] ratio = environments().ratio(sites);
      for (int k = 0; k < ratio.length; k++) {
        ratio[k] *= change[k % LANES];
      }
      return ratio;
    }
  }

  @Override
  protected PilotTile on(double[] others) {
    return wavefunction.on(others);
  }

  @Override
  public double[] logModulus() {
    return ratios.logPsi();
  }

  @Override
  public void jvp(double[] direction, double[] change) {
    Arrays.fill(change, 0);
    factor.log(direction, configurations(), change);
  }

  @Override
  public void vjp(double[] value, double[] result) {
    for (int k = 0; k < result.length; k++) {
      result[k] += factor.correlation(k, configurations(), value);
    }
  }

  @Override
  public Metric stiffness(ConnectedElements hamiltonian, double[] weights, double overlap) {
    List<ConnectedElements.Flip> flips = hamiltonian.offDiagonal();
    List<int[]> terms = flips.stream().map(flip -> factor.changedBy(flip.sites())).toList();
    List<double[]> hoppings = flips.stream().map(this::hopping).toList();
    double[] row = new double[LANES];
    return (direction, result) -> {
      jvp(direction, row);
      Arrays.setAll(row, l -> overlap * weights[l] * row[l]);
      vjp(row, result);
      for (int f = 0; f < terms.size(); f++) {
        // A flip changes each of its terms by −2 sᵢ sₖ, and has the strength ½ weight × hopping.
        Arrays.fill(row, 0);
        factor.addLog(2, terms.get(f), direction, configurations(), row);
        double[] hopping = hoppings.get(f);
        for (int l = 0; l < LANES; l++) {
          row[l] *= weights[l] * hopping[l];
        }
        for (int k : terms.get(f)) {
          result[k] += factor.correlation(k, configurations(), row);
        }
      }
    };
  }
}
