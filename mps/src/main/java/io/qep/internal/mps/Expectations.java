package io.qep.internal.mps;

import io.qep.numerics.Parallel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** The means of strings in one state, whether or not they conserve its charge. */
final class Expectations {
  private final Mps state;

  /** The density matrix of the bond after each site. Before a site it is the identity. */
  private final BlockMatrix[] right;

  Expectations(Mps state) {
    this.state = state;
    right = new BlockMatrix[state.sites()];
    right[state.sites() - 1] = BlockMatrix.identity(state.end()).copy(state.parts());
    for (int site = state.sites() - 1; site > 0; site--) {
      BlockMatrix[] mirrored = Tensors.map(state.tensors().get(site), BlockMatrix::transposed);
      right[site - 1] = Tensors.transfer(right[site], mirrored, mirrored);
    }
  }

  /** The mean of each Hermitian sum of strings. */
  double[] means(List<List<ChainString>> operators) {
    Map<NavigableMap<Integer, Integer>, Integer> numbers = new LinkedHashMap<>();
    operators.forEach(
        sum -> sum.forEach(string -> numbers.putIfAbsent(string.factors(), numbers.size())));
    List<NavigableMap<Integer, Integer>> distinct = new ArrayList<>(numbers.keySet());
    List<double[]> values =
        Truncation.map(state.bondDimension(), distinct.size(), k -> mean(distinct.get(k)));
    double[] means = new double[operators.size()];
    for (int k = 0; k < means.length; k++) {
      for (ChainString string : operators.get(k)) {
        double[] value = values.get(Objects.requireNonNull(numbers.get(string.factors())));
        means[k] += string.real() * value[0] - string.imaginary() * value[1];
      }
    }
    return means;
  }

  /** Its two parts. On the way, the environment has a matrix for each change of the charge. */
  private double[] mean(NavigableMap<Integer, Integer> factors) {
    Parallel.checkInterrupt();
    if (factors.isEmpty()) {
      return new double[] {1, 0};
    }
    int flips = (int) factors.values().stream().filter(factor -> factor % 2 == 1).count();
    if (flips % 2 == 1 && state.charge() != Charge.NONE) {
      return new double[2];
    }
    Map<Integer, BlockMatrix> environments =
        Map.of(0, BlockMatrix.identity(state.tensors().get(factors.firstKey())[0].rows()));
    for (int site = factors.firstKey(); site <= factors.lastKey(); site++) {
      int factor = factors.getOrDefault(site, 0);
      flips -= factor % 2;
      BlockMatrix[] tensor = state.tensors().get(site);
      Map<Integer, BlockMatrix> next = new TreeMap<>();
      for (BlockMatrix environment : environments.values()) {
        for (int ket = 0; ket < 2; ket++) {
          int bra = ket ^ (factor & 1);
          int shift = state.charge().reduce(environment.shift() + ket - bra);
          if (Math.abs(shift) <= flips && environment.values().length > 0) {
            next.put(
                shift,
                Tensors.plusProduct(
                    next.get(shift),
                    ChainString.element(factor, bra, ket),
                    tensor[bra].adjoint(),
                    environment.times(tensor[ket])));
          }
        }
      }
      environments = next;
    }
    BlockMatrix last = environments.get(0);
    return last == null ? new double[2] : last.contracted(right[factors.lastKey()]);
  }
}
