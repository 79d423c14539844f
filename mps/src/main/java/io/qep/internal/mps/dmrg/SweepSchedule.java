package io.qep.internal.mps.dmrg;

import io.qep.internal.mps.Mps;
import io.qep.internal.mps.SpinChain;
import io.qep.internal.mps.TwoSiteEngine;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.State;
import io.qep.numerics.Lanczos;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;

/** The sweeps that settle a state on a chain, while its bond dimension doubles with each. */
record SweepSchedule(DmrgSettings settings, SpinChain chain) {
  /**
   * The noise of the first sweeps: from a rough start, from a nearby state, and from the answer.
   */
  static final double[] COLD = {1e-5, 1e-7};

  static final double[] WARM = {1e-9};
  static final double[] NONE = {};

  private static final int EXPLORING_SWEEPS = 2;

  private static final double EXPLORING_RESIDUAL = 1e-4;

  /** Local problems are solved only roughly, since the next sweep changes them again. */
  private static final Lanczos BRIEF = new Lanczos(12);

  /**
   * A sweep that gains no more than truncation had cost only fills in new states, which lie high
   * and so take few steps. Small bonds are cheap, and get the usual number for the slow modes.
   */
  private static final Lanczos BRIEFEST = new Lanczos(2);

  private static final int LARGE_BOND = 128;

  /** Nor does it pay to solve them much finer than truncation disturbs them. */
  private static final double WITHIN_TRUNCATION = 0.1;

  /** A rival may still fall by so many times what its last sweep gained. */
  private static final double HOPE = 3;

  /** Large enough to lift a level over any other, once there are excited levels among them. */
  private TwoSiteEngine engine(Mps start, List<Mps> avoided) {
    return chain.engine(start, avoided, 2 * chain.size() + chain.scale());
  }

  /** After sweeps that shake it, at a full bond dimension. */
  Level explore(Mps start, List<Mps> avoided, int bond, UniformRandomProvider random) {
    TwoSiteEngine engine = engine(start, avoided);
    TwoSiteEngine.Plan plan =
        SpinChain.exploration(bond, EXPLORING_RESIDUAL * chain.scale(), random);
    TwoSiteEngine.Pass pass = engine.sweep(plan);
    for (int sweep = 1; sweep < EXPLORING_SWEEPS; sweep++) {
      pass = engine.sweep(plan);
    }
    return new Level(engine.state(), pass, false, List.of());
  }

  Level settle(Mps start, List<Mps> avoided, double[] noise) {
    return settle(start, avoided, noise, Double.POSITIVE_INFINITY);
  }

  /** The same for a rival, which gives up once it cannot come down to an energy. */
  Level settle(Mps start, List<Mps> avoided, double[] noise, double toBeat) {
    TwoSiteEngine engine = engine(start, avoided);
    int bond = Math.max(SpinChain.FIRST_BOND, start.bondDimension());
    var pass = new TwoSiteEngine.Pass(Double.POSITIVE_INFINITY, 0, 0, 0);
    List<State.Step> steps = new ArrayList<>();
    boolean converged = false;
    boolean filling = false;
    for (int sweep = 0; sweep < settings.maxSweeps() && !converged; sweep++) {
      bond = (int) Math.min(settings.bondDimension(), 2L * bond);
      TwoSiteEngine.Pass before = pass;
      double weight = sweep < noise.length ? noise[sweep] : 0;
      pass = engine.sweep(plan(bond, weight, pass.discarded(), filling));
      double energy = pass.energy() + chain.constant();
      steps.add(new State.Step(Estimate.exact(energy), Double.NaN));
      double change = Math.abs(pass.energy() - before.energy());
      filling = change <= 10 * before.discarded() * chain.size();
      // Truncation disturbs each sweep by about the discarded weight, so the energy settles no
      // finer.
      boolean full = bond == settings.bondDimension() || pass.discarded() <= settings.cutoff();
      converged =
          sweep >= noise.length
              && full
              && Math.min(change, sweep > 0 ? 2 * pass.drift() : change)
                  <= Math.max(settings.tolerance(), pass.discarded() / 10) * chain.size();
      settings.report(
          String.format(
              Locale.ROOT,
              "dmrg, %ssweep %d: energy %.12g, discarded weight %.1e",
              Double.isFinite(toBeat) ? "a rival's " : "",
              sweep + 1,
              energy,
              pass.discarded()));
      if (pass.energy() - HOPE * change > toBeat) {
        break;
      }
    }
    return new Level(engine.state(), pass, converged, steps);
  }

  private TwoSiteEngine.Plan plan(int bond, double noise, double discarded, boolean filling) {
    double residual =
        Math.max(
            Math.max(noise, 100 * settings.tolerance()),
            discarded > settings.cutoff() ? WITHIN_TRUNCATION * Math.sqrt(discarded) : 0);
    return new TwoSiteEngine.Plan(
        1,
        bond,
        Math.max(settings.cutoff(), noise / 100),
        noise,
        state -> {},
        filling && bond >= LARGE_BOND ? BRIEFEST : BRIEF,
        residual * Math.min(chain.scale(), 4 * chain.typicalCoefficient()));
  }

  /** The last passes of a settled state at some smaller bond dimensions in turn. */
  List<TwoSiteEngine.Pass> shrunk(Level level, List<Mps> avoided, int[] bonds) {
    TwoSiteEngine engine = engine(level.state().truncated(bonds[0]), avoided);
    List<TwoSiteEngine.Pass> passes = new ArrayList<>();
    TwoSiteEngine.Pass pass = level.pass();
    for (int bond : bonds) {
      for (int sweep = 0; sweep < 2; sweep++) {
        pass = engine.sweep(plan(bond, 0, pass.discarded(), true));
      }
      passes.add(pass);
    }
    return passes;
  }
}
