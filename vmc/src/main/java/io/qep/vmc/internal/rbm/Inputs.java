package io.qep.vmc.internal.rbm;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.vmc.internal.analysis.SpaceGroup;
import io.qep.vmc.internal.analysis.SpaceGroup.Generator;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What an RBM sees of a configuration: its spins, and then some products of them, such as the
 * plaquettes of a toric code (as in Kufel et al., arXiv:2405.17541).
 */
public final class Inputs {
  private final int spins;
  private final List<PauliString> products;

  /** For each spin, the inputs that turn over with it. */
  private final int[][] turned;

  /** Each product is a string of Z. */
  Inputs(int spins, List<PauliString> products) {
    this.spins = spins;
    this.products = List.copyOf(products);
    List<IntStream.Builder> lists =
        IntStream.range(0, spins).mapToObj(i -> IntStream.builder().add(i)).toList();
    for (int p = 0; p < products.size(); p++) {
      for (int site : products.get(p).readSites()) {
        lists.get(site).add(spins + p);
      }
    }
    turned = lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
  }

  static Inputs spinsAlone(int spins) {
    return new Inputs(spins, List.of());
  }

  int spins() {
    return spins;
  }

  List<PauliString> products() {
    return products;
  }

  int size() {
    return spins + products.size();
  }

  /** The inputs that turn over with these spins, in rising order. */
  int[] turnedBy(int[] sites) {
    if (sites.length == 1) {
      return turned[sites[0]];
    }
    var odd = new BitSet(size());
    for (int site : sites) {
      for (int input : turned[site]) {
        odd.flip(input);
      }
    }
    int[] inputs = new int[odd.cardinality()];
    for (int k = 0, input = -1; k < inputs.length; k++) {
      input = odd.nextSetBit(input + 1);
      inputs[k] = input;
    }
    return inputs;
  }

  /** The products as spins of their own, and each flip as a string of X on all that it turns. */
  PauliSum image(PauliSum operator) {
    return products.isEmpty()
        ? operator
        : PauliSum.of(
            size(),
            operator.terms().stream()
                .map(term -> new PauliSum.Term(term.coefficient(), image(term.string())))
                .toList());
  }

  private PauliString image(PauliString string) {
    if (!string.isDiagonal()) {
      return PauliString.of(Pauli.X, turnedBy(string.flippedSites()));
    }
    int product = products.indexOf(string);
    return product < 0 ? string : PauliString.of(Pauli.Z, spins + product);
  }

  /** The same group on the inputs. Each element must take the products to one another. */
  SpaceGroup lift(SpaceGroup group) {
    return products.isEmpty()
        ? group
        : new SpaceGroup(
            group.elements().stream().map(this::lift).toList(),
            group.generators().stream()
                .map(own -> new Generator(lift(own.ofSpins()), own.ofElements()))
                .toList());
  }

  private int[] lift(int[] permutation) {
    Stream<PauliString> moved =
        products.stream()
            .map(product -> Arrays.stream(product.readSites()).map(i -> permutation[i]).toArray())
            .map(sites -> PauliString.of(Pauli.Z, sites));
    return IntStream.concat(
            Arrays.stream(permutation), moved.mapToInt(image -> spins + products.indexOf(image)))
        .toArray();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Inputs that && spins == that.spins && products.equals(that.products);
  }

  @Override
  public int hashCode() {
    return products.hashCode();
  }
}
