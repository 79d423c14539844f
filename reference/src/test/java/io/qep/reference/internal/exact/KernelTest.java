package io.qep.reference.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import io.qep.models.testing.RandomOperators;
import io.qep.numerics.Vectorization;
import io.qep.numerics.Vectors;
import io.qep.reference.Ring;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/**
 * The blocked loops against the definition of a Pauli string, applied one basis state at a time.
 */
class KernelTest {
  @Provide
  Arbitrary<PauliSum> operators() {
    return Arbitraries.of(1, 3, 7, 8, 9, 11, 14, 16)
        .flatMap(spins -> RandomOperators.sums(spins, 30));
  }

  @Property(seed = "21", tries = 60)
  void vectorAndScalarKernelsApplyTheOperator(@ForAll("operators") PauliSum operator) {
    compare(operator);
  }

  @Test
  void kernelsAgreeOnFieldsAndExchangeAtEverySpin() {
    compare(new Ring(17, 0.7, 0).hamiltonian());
    compare(new Ring(16, 0.7, 0.2).field().squared());
  }

  private static void compare(PauliSum operator) {
    assertThat(Vectorization.enabled()).isTrue();
    int length = (operator.isReal() ? 1 : 2) << operator.sites();
    double[] x = StateVector.random(length, 5);
    var matrix = new PauliMatrix(operator);
    double[] expected = apply(operator.plus(-matrix.range().offset()), x);
    assertThat(new MatrixElements(List.of(operator)).between(StateVector.random(length, 6), x)[0])
        .isCloseTo(Vectors.dot(StateVector.random(length, 6), expected), within(1e-9));
    Vectors.addScaled(-0.5, StateVector.random(length, 6), expected);
    for (RowKernel kernel :
        List.of(
            new ScalarRows(matrix.diagonal(), matrix.offDiagonal()),
            VectorRows.of(matrix.diagonal(), matrix.offDiagonal()))) {
      double[] y = StateVector.random(length, 6);
      double dot = kernel.accumulate(matrix.range().scale(), x, -0.5, y, 0, length);
      assertThat(dot).isCloseTo(Vectors.dot(x, expected), within(1e-9));
      Vectors.addScaled(-1, expected, y);
      assertThat(Vectors.norm(y)).isLessThan(1e-11);
    }
  }

  private static double[] apply(PauliSum operator, double[] x) {
    int states = 1 << operator.sites();
    double[] y = new double[2 * states];
    for (PauliSum.Term term : operator.terms()) {
      PauliString string = term.string();
      for (int state = 0; state < states; state++) {
        double real = term.coefficient() * x[state];
        double imaginary = x.length > states ? term.coefficient() * x[states + state] : 0;
        int image = state;
        for (int k = 0; k < string.size(); k++) {
          Pauli factor = string.factor(k);
          double spin = factor == Pauli.X || (state >> string.site(k) & 1) == 0 ? 1 : -1;
          double before = real;
          real = spin * (factor == Pauli.Y ? -imaginary : real);
          imaginary = spin * (factor == Pauli.Y ? before : imaginary);
          image ^= factor == Pauli.Z ? 0 : 1 << string.site(k);
        }
        y[image] += real;
        y[states + image] += imaginary;
      }
    }
    return Arrays.copyOf(y, x.length);
  }
}
