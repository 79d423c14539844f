package io.qep.reference.internal.classical;

import io.qep.models.BadInputException;
import io.qep.models.ElasticEnergy;
import io.qep.models.ElasticEnergy.Coordinate;
import io.qep.models.ElasticEnergy.Distance;
import io.qep.models.ElasticEnergy.Factor;
import io.qep.models.ElasticEnergy.Frame;
import io.qep.models.ElasticEnergy.Term;
import io.qep.reference.internal.Operands;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A network's energy in its frame, and the derivatives of polynomials in its free coordinates.
 * Positions cover all the coordinates; gradients and Hessians only the free ones.
 */
final class ElasticLandscape {
  private static final int HELD = -1;

  /** Nodes that coincide count as this share of a typical length apart along x. */
  private static final double CONTACT = 1e-15;

  /** A factor's value, and its derivative in each free coordinate or {@link #HELD} that it has. */
  private record Local(double value, int[] slots, double[] slopes) {}

  private final ElasticEnergy energy;
  private final int dimensions;
  private final double[] start;
  private final int[] free;
  private final int[] slotOf;
  private final double length;

  private ElasticLandscape(ElasticEnergy energy, Frame frame) {
    this.energy = energy;
    dimensions = energy.dimensions();
    start = frame.positions().stream().mapToDouble(Double::doubleValue).toArray();
    free =
        IntStream.range(0, start.length).filter(i -> !frame.held().get(i / dimensions)).toArray();
    slotOf = new int[start.length];
    Arrays.setAll(slotOf, i -> Math.max(HELD, Arrays.binarySearch(free, i)));
    length =
        energy.terms().stream()
            .flatMap(term -> term.factors().stream())
            .filter(Distance.class::isInstance)
            .mapToDouble(distance -> value(distance, start))
            .filter(distance -> distance > 0)
            .average()
            .orElse(1);
  }

  static ElasticLandscape of(ElasticEnergy energy) {
    return new ElasticLandscape(
        energy,
        energy
            .frame()
            .orElseThrow(
                () -> new BadInputException("only a network's energy settles, not an observable")));
  }

  ElasticEnergy energy() {
    return energy;
  }

  /** The number of free coordinates. */
  int order() {
    return free.length;
  }

  double[] start() {
    return start.clone();
  }

  /** The mean length of a spring at the start. */
  double length() {
    return length;
  }

  /** The positions after factor × step. */
  double[] moved(double[] positions, double factor, double[] step) {
    double[] moved = positions.clone();
    for (int slot = 0; slot < free.length; slot++) {
      moved[free[slot]] += factor * step[slot];
    }
    return moved;
  }

  double value(ElasticEnergy polynomial, double[] positions) {
    return termValues(polynomial, positions).sum();
  }

  /** The sum of the sizes of the energy's terms, which sets its rounding error. */
  double magnitude(double[] positions) {
    return termValues(energy, positions).map(Math::abs).sum();
  }

  double[] gradient(ElasticEnergy polynomial, double[] positions) {
    double[] gradient = new double[free.length];
    for (Term term : Operands.on(start.length, polynomial).terms()) {
      List<Local> locals = locals(term, positions);
      for (int f = 0; f < locals.size(); f++) {
        Local local = locals.get(f);
        double others = cofactor(term, locals, f, f);
        for (int a = 0; a < local.slots().length; a++) {
          if (local.slots()[a] != HELD) {
            gradient[local.slots()[a]] += others * local.slopes()[a];
          }
        }
      }
    }
    return gradient;
  }

  /** The energy's second derivatives, by the product rule. */
  double[] hessian(double[] positions) {
    double[] hessian = new double[free.length * free.length];
    for (Term term : energy.terms()) {
      List<Local> locals = locals(term, positions);
      for (int f = 0; f < locals.size(); f++) {
        for (int g = 0; g < locals.size(); g++) {
          double others = cofactor(term, locals, f, g);
          if (f != g) {
            addOuter(others, locals.get(f), locals.get(g), hessian);
          } else if (term.factors().get(f) instanceof Distance) {
            addCurvature(others, locals.get(f), hessian);
          }
        }
      }
    }
    return hessian;
  }

  /** A distance has the Hessian ±(1 − ûûᵀ)/d: plus within a node, and minus between the two. */
  private void addCurvature(double factor, Local distance, double[] hessian) {
    double bend = factor / distance.value();
    addOuter(-bend, distance, distance, hessian);
    int[] slots = distance.slots();
    for (int a = 0; a < slots.length; a++) {
      add(bend, slots[a], slots[a], hessian);
      add(-bend, slots[a], slots[(a + dimensions) % slots.length], hessian);
    }
  }

  private void addOuter(double factor, Local left, Local right, double[] hessian) {
    for (int a = 0; a < left.slots().length; a++) {
      for (int b = 0; b < right.slots().length; b++) {
        double product = factor * left.slopes()[a] * right.slopes()[b];
        add(product, left.slots()[a], right.slots()[b], hessian);
      }
    }
  }

  private void add(double value, int row, int column, double[] hessian) {
    if (row != HELD && column != HELD) {
      hessian[row * free.length + column] += value;
    }
  }

  /** The term without its factors f and g, which may be the same one. */
  private static double cofactor(Term term, List<Local> locals, int f, int g) {
    double product = term.coefficient();
    for (int other = 0; other < locals.size(); other++) {
      product *= other == f || other == g ? 1 : locals.get(other).value();
    }
    return product;
  }

  private List<Local> locals(Term term, double[] positions) {
    return term.factors().stream().map(factor -> local(factor, positions)).toList();
  }

  private Local local(Factor factor, double[] positions) {
    double value = value(factor, positions);
    if (factor instanceof Coordinate coordinate) {
      return new Local(value, new int[] {slotOf[coordinate.index()]}, new double[] {1});
    }
    var distance = (Distance) factor;
    int[] slots = new int[2 * dimensions];
    double[] slopes = new double[slots.length];
    for (int axis = 0; axis < dimensions; axis++) {
      int from = distance.from() * dimensions + axis;
      int to = distance.to() * dimensions + axis;
      slots[axis] = slotOf[from];
      slots[dimensions + axis] = slotOf[to];
      double alongX = axis == 0 ? 1 : 0;
      slopes[axis] = value == 0 ? alongX : (positions[from] - positions[to]) / value;
      slopes[dimensions + axis] = -slopes[axis];
    }
    return new Local(value == 0 ? CONTACT * length : value, slots, slopes);
  }

  private DoubleStream termValues(ElasticEnergy polynomial, double[] positions) {
    return Operands.on(start.length, polynomial).terms().stream()
        .mapToDouble(
            term -> {
              double product = term.coefficient();
              for (Factor factor : term.factors()) {
                product *= value(factor, positions);
              }
              return product;
            });
  }

  private double value(Factor factor, double[] positions) {
    if (factor instanceof Distance distance) {
      double squares = 0;
      for (int axis = 0; axis < dimensions; axis++) {
        double along =
            positions[distance.from() * dimensions + axis]
                - positions[distance.to() * dimensions + axis];
        squares += along * along;
      }
      return Math.sqrt(squares);
    }
    return positions[((Coordinate) factor).index()];
  }
}
