package io.qep.internal.symmetry;

import io.qep.models.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * A subgroup of the space group with a phase for each element, such that the states with ψ(g s) =
 * exp(−i phase) ψ(s) are one from each multiplet of a representation, and no others. Mostly it is
 * the group that keeps the wave vector. A representation of several states there takes a smaller
 * one, from which it is induced.
 *
 * @param states those of a multiplet
 */
public record LittleGroup(PermutationGroup group, double[] phases, int states) {
  private static final int ATTEMPTS = 12;
  private static final double ROUNDING = 1e-6;

  /** Empty for a representation that no such subgroup induces, as some of the icosahedron's. */
  public static Optional<LittleGroup> of(LatticeGroup lattice, Irrep irrep) {
    PermutationGroup all = lattice.permutations();
    Translations translations = lattice.translations();
    var shifts = new LittleGroup(PermutationGroup.trivial(translations.spins()), new double[1], 0);
    for (int axis = 0; axis < translations.axes().size(); axis++) {
      int[] steps = new int[translations.axes().size()];
      steps[axis] = 1;
      shifts =
          shifts
              .with(translations.by(steps), -Math.PI * irrep.waveVector().get(axis), all)
              .orElseThrow();
    }
    double norm = meanSquare(irrep);
    List<int[]> candidates = new ArrayList<>(all.elements());
    UniformRandomProvider random = Seeds.stream(1);
    Optional<LittleGroup> found = Optional.empty();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      LittleGroup grown = shifts.grown(candidates, all, irrep);
      double index = (double) all.order() / grown.group.order();
      // By Frobenius's reciprocity, the phases then induce nothing but this representation.
      if (Math.abs(grown.overlap(all, irrep) - norm * index) < ROUNDING) {
        found =
            Optional.of(
                new LittleGroup(grown.group, grown.phases, (int) Math.round(1 / (norm * index))));
        if (!grown.isComplex() || shifts.isComplex() || index == 1) {
          break;
        }
      }
      ListSampler.shuffle(random, candidates);
    }
    return found;
  }

  /**
   * Of a projector's coefficients. It is one over the number of states that it keeps of the group.
   */
  public static double meanSquare(Irrep irrep) {
    double sum = 0;
    for (int g = 0; g < irrep.projector().length; g++) {
      sum += Math.pow(irrep.projector()[g], 2) + Math.pow(irrep.imaginary()[g], 2);
    }
    return sum / irrep.projector().length;
  }

  public boolean isComplex() {
    return Arrays.stream(phases).anyMatch(phase -> Math.abs(Math.sin(phase)) > ROUNDING);
  }

  /** How often its phases occur in a representation, over the states of that. */
  private double overlap(PermutationGroup all, Irrep irrep) {
    double sum = 0;
    for (int k = 0; k < phases.length; k++) {
      int g = all.number(group.element(k));
      sum +=
          irrep.projector()[g] * Math.cos(phases[k]) + irrep.imaginary()[g] * Math.sin(phases[k]);
    }
    return sum / phases.length;
  }

  /** With each candidate in turn that has a phase which the representation allows. */
  private LittleGroup grown(List<int[]> candidates, PermutationGroup all, Irrep irrep) {
    LittleGroup little = this;
    boolean[] failed = new boolean[all.order()];
    for (int[] candidate : candidates) {
      if (little.group.contains(candidate) || failed[all.number(candidate)]) {
        continue;
      }
      int order = 1;
      int[] power = candidate;
      for (; !little.group.contains(power); order++) {
        power = PermutationGroup.product(candidate, power);
      }
      Optional<LittleGroup> larger = Optional.empty();
      for (int root = 0; root < order && larger.isEmpty(); root++) {
        double phase = (little.phases[little.group.number(power)] + 2 * Math.PI * root) / order;
        larger =
            little.with(candidate, phase, all).filter(one -> one.overlap(all, irrep) > ROUNDING);
      }
      for (int[] element : larger.isEmpty() ? little.group.elements() : List.<int[]>of()) {
        failed[all.number(PermutationGroup.product(candidate, element))] = true;
      }
      little = larger.orElse(little);
    }
    return little;
  }

  /** With one more generator, unless the phases of the products then contradict each other. */
  private Optional<LittleGroup> with(int[] added, double phase, PermutationGroup all) {
    PermutationGroup larger = group.with(added, all.order()).orElseThrow();
    double[] sums = new double[larger.order()];
    Arrays.fill(sums, 1, sums.length, Double.NaN);
    for (int e = 0; e < sums.length; e++) {
      for (int[] generator : larger.generators()) {
        int product = larger.number(PermutationGroup.product(generator, larger.element(e)));
        double sum =
            sums[e] + (group.contains(generator) ? phases[group.number(generator)] : phase);
        if (Double.isNaN(sums[product])) {
          sums[product] = Math.IEEEremainder(sum, 2 * Math.PI);
        } else if (Math.cos(sums[product] - sum) < 1 - ROUNDING) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(new LittleGroup(larger, sums, 0));
  }
}
