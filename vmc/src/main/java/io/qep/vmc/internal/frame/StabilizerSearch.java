package io.qep.vmc.internal.frame;

import io.qep.models.Pauli;
import io.qep.models.PauliSum;
import io.qep.numerics.Parallel;
import io.qep.vmc.internal.analysis.Conservation;
import io.qep.vmc.internal.analysis.ParityBasis;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds a Clifford circuit that makes a Hamiltonian look like an Ising model. One set of commuting
 * terms becomes single X, and so do the conserved strings. As many of the other terms as commute
 * become products of Z. The conserved spins are then tapered off (Bravyi, Gambetta, Mezzacapo and
 * Temme 2017, arXiv:1701.08213), if it is certain which way they point.
 */
final class StabilizerSearch {
  /** The sets of commuting terms that are tried, the strongest first. */
  private static final int SETS = 3;

  private final int spins;
  private final List<PauliSum.Term> terms;

  /** Those of the terms and then of the conserved strings, under the circuit so far. */
  private final List<Word> images = new ArrayList<>();

  private final List<Word> turns = new ArrayList<>();

  /** The spins whose X stands for a chosen string. */
  private final BitSet taken = new BitSet();

  private StabilizerSearch(int spins, List<PauliSum.Term> terms, Conservation conserved) {
    this.spins = spins;
    this.terms = terms;
    Stream.concat(terms.stream().map(PauliSum.Term::string), conserved.strings().stream())
        .forEach(string -> images.add(Word.of(spins, string)));
  }

  static List<Clifford> candidates(PauliSum hamiltonian) {
    List<PauliSum.Term> terms =
        hamiltonian.terms().stream()
            .filter(term -> term.string().size() > 0)
            .sorted(Comparator.comparingDouble(term -> -Math.abs(term.coefficient())))
            .toList();
    Conservation conserved = Conservation.of(hamiltonian);
    List<Clifford> candidates = new ArrayList<>();
    var used = new BitSet();
    while (candidates.size() < SETS && used.cardinality() < terms.size()) {
      candidates.add(new StabilizerSearch(hamiltonian.sites(), terms, conserved).circuit(used));
    }
    return candidates;
  }

  /** From the strongest terms that no earlier circuit has used, which it marks. */
  private Clifford circuit(BitSet used) {
    for (int t = used.nextClearBit(0); t < images.size(); t = used.nextClearBit(t + 1)) {
      if (!images.get(t).reads().intersects(taken)) {
        makeSingleX(t);
        used.set(t, t < terms.size());
      }
    }
    IntStream.range(0, terms.size())
        .filter(t -> !images.get(t).reads().intersects(taken))
        .forEach(this::makeSingleX);
    List<BitSet> diagonal = new ArrayList<>();
    IntStream.range(0, terms.size()).forEach(t -> makeDiagonal(t, diagonal));
    return tapered();
  }

  private void turn(Word axis) {
    Parallel.checkInterrupt();
    Word bare = axis.bare();
    turns.add(bare);
    images.replaceAll(image -> image.turnedAbout(bare));
  }

  /** A string that commutes with those so far, unless it is a product of them. */
  private void makeSingleX(int t) {
    BitSet free = images.get(t).flips();
    free.or(images.get(t).reads());
    free.andNot(taken);
    if (free.isEmpty()) {
      return;
    }
    int spin = free.nextSetBit(0);
    taken.set(spin);
    Word target = Word.of(spins, Pauli.X, spin);
    if (images.get(t).string().equals(target.string())) {
      return;
    }
    if (images.get(t).commutesWith(target)) {
      turn(Word.of(spins, Pauli.Z, spin));
    }
    turn(images.get(t).times(target));
  }

  /**
   * By turns about products of X, which keep every single X. One about X^u adds u to the flips of
   * each string that reads an odd number of those spins.
   *
   * @param diagonal the spins of the independent terms that are products of Z by now
   */
  private void makeDiagonal(int t, List<BitSet> diagonal) {
    Word image = images.get(t);
    Word flips = Word.of(spins, image.flips(), new BitSet());
    if (image.reads().isEmpty()
        || !diagonal.stream().allMatch(z -> Word.of(spins, new BitSet(), z).commutesWith(flips))) {
      return;
    }
    var equations = new ParityBasis(spins);
    diagonal.forEach(z -> equations.require(z.stream().toArray(), false));
    if (!equations.require(image.reads().stream().toArray(), true)) {
      return;
    }
    diagonal.add(image.reads());
    if (!image.flips().isEmpty()) {
      if (image.commutesWith(flips)) {
        turn(Word.of(spins, equations.solution(), new BitSet()));
      }
      turn(Word.of(spins, images.get(t).flips(), new BitSet()));
    }
  }

  /** The spins that no term reads are turned so that their Z is what is conserved. */
  private Clifford tapered() {
    var conserved = new BitSet();
    conserved.set(0, spins);
    images.subList(0, terms.size()).forEach(image -> conserved.andNot(image.reads()));
    Optional<BitSet> negative = unfrustrated(conserved);
    var down = new BitSet();
    for (int spin : conserved.stream().toArray()) {
      // This takes X to −Z.
      turn(Word.of(spins, Pauli.Y, spin));
      down.set(spin, negative.isPresent() && !negative.get().get(spin));
    }
    // A state needs a spin. This one has no coupling left, and so follows its field.
    conserved.clear(0, conserved.cardinality() == spins ? 1 : 0);
    down.and(conserved);
    return new Clifford(
        spins, List.copyOf(turns), negative.isPresent() ? conserved : new BitSet(), down);
  }

  /**
   * The spins whose X must change its sign for every term to be a negative product of X alone or of
   * Z alone, if there are such. Every closed path in Tr exp(−βH) then adds to it, where in any
   * other sector some would subtract, so none is lower.
   */
  private Optional<BitSet> unfrustrated(BitSet conserved) {
    var equations = new ParityBasis(2 * spins);
    for (int t = 0; t < terms.size(); t++) {
      Word image = images.get(t);
      BitSet moving = image.flips();
      moving.andNot(conserved);
      int[] signs =
          IntStream.concat(image.flips().stream(), image.reads().stream().map(i -> spins + i))
              .toArray();
      if ((!moving.isEmpty() && !image.reads().isEmpty())
          || !equations.require(signs, image.sign() * terms.get(t).coefficient() > 0)) {
        return Optional.empty();
      }
    }
    return Optional.of(equations.solution());
  }
}
