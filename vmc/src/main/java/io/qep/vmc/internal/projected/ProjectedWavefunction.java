package io.qep.vmc.internal.projected;

import static io.qep.samplers.Chains.LANES;

import io.qep.models.solver.Amplitudes;
import io.qep.samplers.Chains;
import io.qep.vmc.internal.analysis.Sector;
import io.qep.vmc.internal.core.Wavefunction;
import io.qep.vmc.internal.spin.SpinWavefunction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A projected state at some parameters. Its tables are made once in each process that it is sent
 * to.
 */
final class ProjectedWavefunction implements Wavefunction<LocalTerms>, Serializable {
  private static final long serialVersionUID = 1;

  private final Projection projection;
  private final double[] parameters;
  private final boolean guided;
  private transient @Nullable Images images;
  private transient @Nullable OrbitTable table;

  ProjectedWavefunction(Projection projection, double[] parameters, boolean guided) {
    this.projection = projection;
    this.parameters = parameters;
    this.guided = guided;
  }

  Projection projection() {
    return projection;
  }

  synchronized Images images() {
    if (images == null) {
      images = projection.form().at(projection, parameters);
    }
    return images;
  }

  /** It keeps the table of the last request. */
  synchronized OrbitTable table(LocalTerms operators, boolean derive) {
    if (table == null || !table.serves(operators, derive)) {
      table = new OrbitTable(operators, derive);
    }
    return table;
  }

  @Override
  public double[] parameters() {
    return parameters;
  }

  @Override
  public int parts() {
    return projection.form().parts();
  }

  @Override
  public boolean isGuided() {
    return guided;
  }

  @Override
  public ProjectedWavefunction unguided() {
    return new ProjectedWavefunction(projection, parameters, false);
  }

  @Override
  public boolean isPortable() {
    return !(projection.form() instanceof OwnForm own) || own.isPortable();
  }

  @Override
  public ProjectedTile on(double[] configurations) {
    return on(configurations, LocalTerms.none(projection.sampler().sector()), false);
  }

  @Override
  public ProjectedTile on(double[] configurations, LocalTerms operators, boolean rows) {
    return new ProjectedTile(this, configurations, operators, rows);
  }

  @Override
  public GuideChains startChains(UniformRandomProvider random) {
    return new GuideChains(
        this,
        GuideChains.bytes(projection.sampler().configurations(LANES, random)),
        random.ints(LANES, 0, 1 << 30).toArray(),
        random);
  }

  @Override
  public GuideChains continueChains(Chains previous, UniformRandomProvider random) {
    var chains = (GuideChains) previous;
    return new GuideChains(this, chains.spins(), chains.images(), random);
  }

  /** φ is not defined outside the sector, so a configuration of the sector stands in for those. */
  @Override
  public double[] logPsi(double[] configurations) {
    SpinWavefunction.requireSpins(configurations);
    Sector sector = projection.sampler().sector();
    double[] inside = configurations.clone();
    int[] outside =
        IntStream.range(0, LANES)
            .filter(l -> !sector.contains(Sector.downIn(configurations, sector.spins(), l)))
            .toArray();
    for (int l : outside) {
      IntStream.range(0, sector.spins())
          .forEach(i -> inside[i * LANES + l] = sector.down().get(i) ? -1 : 1);
    }
    double[] log = on(inside).logModulus().clone();
    Arrays.stream(outside).forEach(l -> log[l] = Double.NEGATIVE_INFINITY);
    return log;
  }

  @Override
  public Optional<Amplitudes> amplitudes() {
    return SpinWavefunction.amplitudesOf(this, projection.spins());
  }
}
