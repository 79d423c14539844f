package io.qep.vmc;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;

/** Changes of basis that keep a spectrum. They substitute text, and share no code with frames. */
public final class Disguises {
  private Disguises() {}

  private static UnaryOperator<PauliSum> substituting(BiFunction<Pauli, Integer, String> image) {
    return operator ->
        PauliSum.of(
            operator.sites(),
            operator.terms().stream()
                .flatMap(
                    term -> {
                      PauliString string = term.string();
                      String text =
                          IntStream.range(0, string.size())
                              .mapToObj(
                                  k -> "(" + image.apply(string.factor(k), string.site(k)) + ")")
                              .collect(Collectors.joining(" ", "1 ", ""));
                      return PauliSum.parse(operator.sites(), text)
                          .times(term.coefficient())
                          .terms()
                          .stream();
                    })
                .toList());
  }

  /** Each spin by a rotation of its own, from the Haar measure. */
  public static UnaryOperator<PauliSum> rotation(int spins, Random random) {
    List<double[][]> matrices = new ArrayList<>();
    while (matrices.size() < spins) {
      double[] q = IntStream.range(0, 4).mapToDouble(k -> random.nextGaussian()).toArray();
      matrices.add(new Rotation(q[0], q[1], q[2], q[3], true).getMatrix());
    }
    return substituting(
        (factor, i) -> {
          double[] row = matrices.get(i)[List.of(Pauli.values()).indexOf(factor)];
          return "(%s) X%d + (%s) Y%d + (%s) Z%d".formatted(row[0], i, row[1], i, row[2], i);
        });
  }

  public static UnaryOperator<PauliSum> renumbering(int spins, Random random) {
    List<Integer> order = shuffled(spins, random);
    return substituting((factor, i) -> factor.name() + order.get(i));
  }

  /** Layers of random single-spin Cliffords, each followed by CZ on random disjoint pairs. */
  public static UnaryOperator<PauliSum> circuit(int spins, int layers, Random random) {
    List<UnaryOperator<PauliSum>> gates = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      int[] shifts = random.ints(spins, 0, 3).toArray();
      gates.add(
          substituting(
              (factor, i) ->
                  "" + "XYZ".charAt(("XYZ".indexOf(factor.name()) + shifts[i]) % 3) + i));
      List<Integer> order = shuffled(spins, random);
      Map<Integer, Integer> partners = new HashMap<>();
      IntStream.range(0, spins / 2 * 2).forEach(k -> partners.put(order.get(k), order.get(k ^ 1)));
      gates.add(
          substituting(
              (factor, i) ->
                  factor.name()
                      + i
                      + (factor.flips() && partners.containsKey(i) ? " Z" + partners.get(i) : "")));
    }
    return operator -> gates.stream().reduce(operator, (sum, gate) -> gate.apply(sum), (a, b) -> b);
  }

  private static List<Integer> shuffled(int spins, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, spins).boxed().toList());
    Collections.shuffle(order, random);
    return order;
  }
}
