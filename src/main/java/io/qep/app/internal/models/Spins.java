package io.qep.app.internal.models;

import io.qep.app.internal.data.SnapshotFile;
import io.qep.app.internal.data.Source;
import io.qep.models.BadInputException;
import io.qep.models.Geometry;
import io.qep.models.Moments;
import io.qep.models.PauliSum;
import io.qep.models.SpinModel;
import io.qep.models.SpinSnapshots;
import io.qep.models.WeightOperators;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What is known of a model of spins beyond its Hamiltonian: its notation, its lattice, and the
 * outputs that are no operators.
 */
public final class Spins {
  private final SpinModel model;
  private final LatticeOperators notation;
  private final List<Entropy> entropies;

  /**
   * An entropy among the outputs, or one value of an entanglement spectrum.
   *
   * @param place its number in the list that the file has
   * @param rank in the spectrum, from the largest down
   */
  public record Entropy(int place, String name, int[] sites, double order, OptionalInt rank) {}

  Spins(SpinModel model, LatticeOperators notation, List<Entropy> entropies) {
    this.model = model;
    this.notation = notation;
    this.entropies = entropies;
  }

  public List<Entropy> entropies() {
    return entropies;
  }

  LatticeOperators notation() {
    return notation;
  }

  /** A row for each site, or none if the model has no positions. */
  public double[][] positions() {
    return notation
        .shape()
        .flatMap(Shape::geometry)
        .map(Supplier::get)
        .map(Geometry::positions)
        .orElse(new double[0][]);
  }

  /** The number of sites, the bonds, the next-nearest neighbours and the positions. */
  public Map<String, Object> lattice() {
    return Map.of(
        "sites",
        model.spins(),
        "positions",
        positions(),
        "bonds",
        notation.shape().map(shape -> shape.bonds(OptionalDouble.empty())).orElse(List.of()),
        "next_bonds",
        notation.shape().map(shape -> shape.lattice().nextBonds()).orElse(List.of()).stream()
            .map(bond -> List.of(bond.first(), bond.second()))
            .toList());
  }

  /**
   * The sites in a plane, and for each weight its site or the two ends of its bond. One that acts
   * more widely has none.
   */
  public record Drawing(double[][] positions, List<int[]> places) {}

  /** Of some snapshots, each of which another reader sees too. */
  public Moments moments(
      Source source, SnapshotFile.Convention convention, ObjLongConsumer<double[]> seen) {
    var snapshots = new SpinSnapshots(model.spins());
    SnapshotFile.read(
        source,
        model.spins(),
        convention,
        (outcome, count) -> {
          snapshots.add(outcome, count);
          seen.accept(outcome, count);
        });
    return snapshots.moments(model.outputs());
  }

  /** For a Rydberg array at its starting weights. */
  public Blockade blockade(double[] input) {
    return new Blockade(model.hamiltonian(model.startingWeights(), input));
  }

  public List<String> outputNames() {
    return model.outputNames();
  }

  /**
   * The operator that a name in a file stands for: an output's, a site's only one, or what it
   * spells.
   */
  public Optional<?> operatorOf(String name) {
    int output = model.outputNames().indexOf(name);
    if (output >= 0) {
      return Optional.of(model.outputs().get(output));
    }
    if (name.matches("site \\d{1,7}")) {
      int site = Integer.parseInt(name.substring("site ".length()));
      List<PauliSum> there =
          model.outputs().stream()
              .filter(one -> Arrays.equals(sites(one), new int[] {site}))
              .toList();
      return there.size() == 1 ? Optional.of(there.get(0)) : Optional.empty();
    }
    try {
      // y0, y1, … are the usual names of targets.
      return name.matches("y\\d+|[^\\p{L}]*")
          ? Optional.empty()
          : Optional.of(
                  notation.read(
                      name.replaceAll("[<>⟨⟩]", "").replaceAll("(?<=\\d)_(?=\\p{L})", " ")))
              .filter(operators -> operators.size() == 1)
              .map(operators -> operators.get(0).operator());
    } catch (BadInputException noOperator) {
      return Optional.empty();
    }
  }

  /** Refuses a model whose only outputs are entropies, for work that needs their derivatives. */
  public void requireOperators() {
    if (model.outputs().isEmpty() && !entropies.isEmpty()) {
      throw new BadInputException(
          "the output "
              + entropies.get(0).name()
              + " is an entropy, which is no operator and cannot be nudged, so it has no gradient and takes no target. Add an output that is one, or take differences of ground states");
    }
  }

  /** Sites without positions, or on a line, are drawn on a circle. Depth is drawn slanted. */
  public Drawing drawing() {
    int n = model.spins();
    double[][] known = positions();
    double[][] given = known.length > 0 ? known : new double[1][0];
    double[][] positions = new double[n][];
    Arrays.setAll(
        positions,
        i ->
            switch (Math.min(3, given[0].length)) {
              case 2 -> given[i];
              case 3 ->
                  new double[] {given[i][0] + 0.37 * given[i][2], given[i][1] + 0.23 * given[i][2]};
              default ->
                  new double[] {
                    n * Math.sin(2 * Math.PI * i / n) / (2 * Math.PI),
                    n * Math.cos(2 * Math.PI * i / n) / (2 * Math.PI)
                  };
            });
    double[] input = new double[model.inputCount()];
    Arrays.fill(input, 1);
    List<int[]> places =
        WeightOperators.of(model, model.startingWeights(), input).units().stream()
            .map(Spins::sites)
            .map(sites -> sites.length > 2 ? new int[0] : sites)
            .toList();
    return new Drawing(positions, places);
  }

  /** The first three that an operator acts on. */
  private static int[] sites(PauliSum operator) {
    return operator.terms().stream()
        .flatMapToInt(term -> IntStream.range(0, term.string().size()).map(term.string()::site))
        .distinct()
        .limit(3)
        .toArray();
  }
}
