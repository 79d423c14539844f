package io.qep.vmc.internal.pilot;

import io.qep.internal.mps.Mps;
import io.qep.internal.mps.SpinChain;
import io.qep.internal.mps.TwoSiteEngine;
import io.qep.models.PauliSum;
import io.qep.numerics.Lanczos;
import io.qep.vmc.internal.core.Supervision;
import io.qep.vmc.internal.core.Tuning;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Optimizes pilots, and keeps count of the work. The count comes from the sizes of the matrices and
 * not from a clock, so a budget changes no result from one machine or run to the next.
 */
final class Sweeps {
  /** Local problems are solved only roughly, since the next sweep changes them again. */
  private static final Lanczos LOCAL = new Lanczos(16);

  private static final int MOST_SWEEPS = 12;
  private static final double NOISE = 1e-5;

  /** The energy of what truncation cuts off, in units of the median coefficient. */
  private static final double EXCITATION = 20;

  /**
   * The nominal core: multiplications a second in products and elsewhere, and the cost of a step.
   */
  static final double PRODUCT_RATE = 2e10;

  private static final double OTHER_RATE = 1e9;
  private static final double STEP_SECONDS = 1e-4;

  private final SpinChain chain;
  private final Tuning tuning;
  private final Supervision clock;
  private final int[] channels;
  private final int parts;
  private double spent;
  private double fineness = 1;

  Sweeps(SpinChain chain, Tuning tuning, Supervision clock) {
    this.clock = clock;
    this.chain = chain;
    this.tuning = tuning;
    channels = chain.mostChannels();
    parts = chain.parts();
  }

  SpinChain chain() {
    return chain;
  }

  double spent() {
    return spent;
  }

  /** The discarded weight at which a pilot is as good as the use needs. */
  static double enough(Tuning tuning) {
    return tuning.byEffort(1e-5, 3e-6, 1e-7);
  }

  double enough() {
    return fineness * enough(tuning);
  }

  /** From now on it cuts off only a share of the usual weight. */
  Sweeps finer(double share) {
    fineness = share;
    return this;
  }

  boolean isConverged(Pilot pilot) {
    return pilot.discarded() <= enough();
  }

  /** The nominal seconds of one sweep. A complex state counts as a real one of twice the bond. */
  double seconds(int given) {
    int bond = parts * given;
    double sum = 0;
    for (int site = 0; site + 1 < channels.length; site++) {
      sum +=
          seconds(
              2 * Math.min(bond, Math.pow(2, site)),
              2 * Math.min(bond, Math.pow(2, channels.length - 2 - site)),
              channels[site]);
    }
    return 2 * sum;
  }

  private static double seconds(double rows, double columns, double width) {
    return STEP_SECONDS
        + (LOCAL.maxSteps() * width + 40) * rows * columns * (rows + columns) / PRODUCT_RATE
        + width * (width / 2 + 8) * (rows * rows + columns * columns) / OTHER_RATE;
  }

  /**
   * Less than the first sweep takes in any order of the spins, which is dear to find where all are
   * coupled. A cut has at least a quarter as many channels as a spin has partners.
   */
  static double leastSeconds(PauliSum hamiltonian) {
    double pairs = hamiltonian.terms().stream().filter(term -> term.string().size() == 2).count();
    return hamiltonian.sites()
        * seconds(
            2 * SpinChain.FIRST_BOND, 2 * SpinChain.FIRST_BOND, pairs / hamiltonian.sites() / 2);
  }

  /** Whether the environments of every site fit a share of the heap. */
  boolean fits(int bond) {
    double doubles =
        (double) parts
            * bond
            * bond
            * (Arrays.stream(channels).asDoubleStream().sum() + 16.0 * channels.length);
    return 8 * doubles < Runtime.getRuntime().maxMemory() / 8.0;
  }

  /** A state that is orthogonal to those avoided is found only if it is not far above them. */
  private TwoSiteEngine engine(Mps start, List<Mps> avoided) {
    return chain.engine(start, avoided, 2 * chain.scale());
  }

  /** Shakes a state out of whatever sector it is in, at the first bond dimension. */
  Pilot explore(Mps start, List<Mps> avoided, int count, UniformRandomProvider random) {
    TwoSiteEngine engine = engine(start, avoided);
    TwoSiteEngine.Plan plan =
        SpinChain.exploration(SpinChain.FIRST_BOND, 1e-4 * chain.scale(), random);
    for (int sweep = 0; sweep < count; sweep++) {
      engine.sweep(plan);
      spent += 2 * seconds(SpinChain.FIRST_BOND);
    }
    return settle(engine, SpinChain.FIRST_BOND, Double.POSITIVE_INFINITY, 1, 2);
  }

  /** Sweeps at a bond dimension until the energy rests, or the count has reached a limit. */
  Pilot settle(Mps start, List<Mps> avoided, int bond, double before, double limit) {
    Pilot pilot = settle(engine(start, avoided), bond, before, 2, sweepsWithin(limit, bond));
    if (!isConverged(pilot)
        || pilot.gain() <= enough() * chain.typicalSize()
        || !avoided.isEmpty()) {
      return pilot;
    }
    double discarded = Math.max(pilot.discarded(), unseenWeight(pilot.state(), pilot.energy()));
    return new Pilot(chain, pilot.state(), pilot.energy(), bond, discarded, pilot.gain());
  }

  /** The same from the converged state of a nearby Hamiltonian. */
  Pilot follow(Mps start, int bond, double limit) {
    return settle(
        chain.engine(start), bond, Double.POSITIVE_INFINITY, 2, sweepsWithin(limit, bond));
  }

  private int sweepsWithin(double limit, int bond) {
    return (int) Math.max(2, Math.min(MOST_SWEEPS, (limit - spent) / seconds(bond)));
  }

  private Pilot settle(TwoSiteEngine engine, int bond, double before, int least, int most) {
    var pass = new TwoSiteEngine.Pass(Double.POSITIVE_INFINITY, 1, 1, 0);
    for (int sweep = 1; sweep <= most; sweep++) {
      double last = pass.energy();
      double secondsBefore = clock.secondsLeft();
      // The noise brings in the states that H reaches, and would count as discarded weight.
      double noise = sweep == 1 && least > 1 ? NOISE : 0;
      pass =
          engine.sweep(
              new TwoSiteEngine.Plan(
                  1,
                  bond,
                  enough() / 20 * chain.typicalSize() / chain.size(),
                  noise,
                  state -> {},
                  LOCAL,
                  chain.typicalCoefficient() * enough()));
      spent += seconds(Math.min(bond, engine.state().bondDimension()));
      tuning.report("pilot of bond dimension " + bond, sweep, pass.energy() + chain.constant());
      if (sweep >= least
          && last - pass.energy()
              <= Math.max(enough() / 100, pass.discarded() / 10) * chain.typicalSize()) {
        break;
      }
      // A sweep that the clock cuts off would take all of these with it.
      if (sweep >= least && 2 * clock.secondsLeft() < secondsBefore) {
        break;
      }
    }
    double energy = pass.energy() + chain.constant();
    return new Pilot(
        chain,
        engine.state(),
        energy,
        bond,
        Math.max(0, pass.discarded()),
        Math.abs(before - energy));
  }

  /**
   * Under terms of many spins, a sweep may discard nothing and still lack states that no two sites
   * lead to. The variance shows them. This is the discarded weight that would cause as much.
   */
  private double unseenWeight(Mps state, double energy) {
    double excitation = EXCITATION * chain.typicalCoefficient();
    spent += seconds(state.bondDimension());
    return Math.min(1, chain.variance(state, energy) / (chain.sites() * excitation * excitation));
  }
}
