package io.qep.internal.symmetry;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Finds the permutations of the spins that leave an operator as it is, however the spins are
 * numbered. Pairs of sites get colours from their terms, which are refined by the paths between
 * them. A search then places one site after another, so that every pair keeps its colour.
 */
public final class Automorphisms {
  private static final int REFINEMENTS = 3;
  private static final List<Pauli> KINDS = List.of(Pauli.values());

  /** The search gives up after so many complete permutations for each element that it may keep. */
  private static final int PATIENCE = 4;

  private static final long MOST_PLACEMENTS = 20_000_000;

  private final long[][] colours;
  private final Predicate<int[]> wanted;
  private final int most;
  private final int[] image;
  private final boolean[] taken;
  private PermutationGroup group;
  private int leaves;
  private long placements;
  private int refusals;

  private Automorphisms(
      PauliSum operator, PermutationGroup known, Predicate<int[]> wanted, int most) {
    colours = colours(operator);
    this.wanted = wanted;
    this.most = most;
    image = new int[operator.sites()];
    taken = new boolean[operator.sites()];
    group = known;
  }

  /** A known group, with every symmetry that passes a test, as far as so many elements allow. */
  public static PermutationGroup of(
      PauliSum operator, PermutationGroup known, Predicate<int[]> test, int most) {
    var invariance = new Invariance(operator, new BitSet());
    var search = new Automorphisms(operator, known, test.and(invariance::under), most);
    search.place(0);
    return search.group;
  }

  private static long[][] colours(PauliSum operator) {
    int spins = operator.sites();
    long[][] colours = new long[spins][spins];
    for (PauliSum.Term term : operator.terms()) {
      PauliString string = term.string();
      long kind = mix(Float.floatToIntBits((float) term.coefficient())) + 16L * string.size();
      for (int a = 0; a < string.size(); a++) {
        for (int b = 0; b < string.size(); b++) {
          colours[string.site(a)][string.site(b)] +=
              mix(kind + 4L * KINDS.indexOf(string.factor(a)) + KINDS.indexOf(string.factor(b)));
        }
      }
    }
    for (int i = 0; i < spins; i++) {
      colours[i][i] += 1;
    }
    for (int round = 0; round < REFINEMENTS; round++) {
      colours = refined(colours);
    }
    return colours;
  }

  private static long[][] refined(long[][] colours) {
    long[][] refined = new long[colours.length][colours.length];
    for (int i = 0; i < colours.length; i++) {
      for (int middle = 0; middle < colours.length; middle++) {
        long factor = mix(colours[i][middle] + 1);
        for (int k = 0; k < colours.length; k++) {
          refined[i][k] += factor * colours[middle][k];
        }
      }
      for (int k = 0; k < colours.length; k++) {
        refined[i][k] = mix(refined[i][k] + colours[i][k]);
      }
    }
    return refined;
  }

  private static long mix(long value) {
    return Seeds.derive(value);
  }

  private void place(int site) {
    if (site == image.length) {
      leaves++;
      int[] found = image.clone();
      if (!group.contains(found) && wanted.test(found)) {
        Optional<PermutationGroup> larger = group.with(found, most);
        refusals += larger.isEmpty() ? 1 : 0;
        group = larger.orElse(group);
      }
      return;
    }
    for (int to = 0; to < image.length && !isSpent(); to++) {
      if (!taken[to] && fits(site, to)) {
        placements++;
        image[site] = to;
        taken[to] = true;
        place(site + 1);
        taken[to] = false;
      }
    }
  }

  private boolean isSpent() {
    return leaves > PATIENCE * most || refusals > PATIENCE || placements > MOST_PLACEMENTS;
  }

  private boolean fits(int site, int to) {
    for (int earlier = 0; earlier < site; earlier++) {
      if (colours[site][earlier] != colours[to][image[earlier]]) {
        return false;
      }
    }
    return colours[site][site] == colours[to][to];
  }
}
