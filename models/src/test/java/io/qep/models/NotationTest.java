package io.qep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A physicist's notation, against the same operator in Pauli matrices. */
class NotationTest {
  private static final Bonds CHAIN = distance -> List.of(new int[] {0, 1}, new int[] {1, 2});

  private static void assertSame(String typed, String plain) {
    assertThat(PauliSum.parse(3, "(" + typed + ") - (" + plain + ")", CHAIN).terms())
        .as(typed)
        .allSatisfy(term -> assertThat(term.coefficient()).isCloseTo(0, within(1e-12)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Sx0 + Sy1 + Sz2            | X0/2 + Y1/2 + Z2/2
          n1                         | 0.5 + 0.5 Z1
          Sp0 Sm0                    | 0.5 + 0.5 Z0
          Sp0 Sm1 + h.c.             | 0.5 X0 X1 + 0.5 Y0 Y1
          S+0 S-1 + H.c.             | 0.5 X0 X1 + 0.5 Y0 Y1
          i (Sp0 - Sm0)              | -Y0
          2i Sp0 + h.c.              | -2 Y0
          i X0 Y0                    | -Z0
          sigmax0 σz1                | X0 Z1
          Z0 + (Sp1 + h.c.)          | Z0 + X1
          sum(X)                     | X0 + X1 + X2
          3 mean(Z) - 1              | Z0 + Z1 + Z2 - 1
          sum(ZZ)                    | Z0 Z1 + Z1 Z2
          sum(Xi Yj - Yi Xj)         | X0 Y1 - Y0 X1 + X1 Y2 - Y1 X2
          mean(Sp Sm + h.c.)         | (X0 X1 + Y0 Y1 + X1 X2 + Y1 Y2)/4
          sum(Sp Sm) + h.c.          | (X0 X1 + Y0 Y1 + X1 X2 + Y1 Y2)/2
          sum(Zi Zi+1)               | Z0 Z1 + Z1 Z2
          sum(Z_i Z_{i+1})           | Z0 Z1 + Z1 Z2
          sum(Z_i*Z_i+1/4)           | (Z0 Z1 + Z1 Z2)/4
          sum(Z[k] X[k + 2])         | Z0 X2
          sum(Zi+1 Xi)               | Z1 X0 + Z2 X1
          sum(Zi-1 Xi Zi+1)          | Z0 X1 Z2
          sum(σ^z_n σ^x_{n−1})       | Z1 X0 + Z2 X1
          sum(Sp(i) Sm(i+1) + h.c.)  | (X0 X1 + Y0 Y1 + X1 X2 + Y1 Y2)/2
          sum(i Sp(i) Sm(i+1) + h.c.)| i (Sp0 Sm1 + Sp1 Sm2) + h.c.
          sum(Sp(i) Sm(j) + h.c.)    | (X0 X1 + Y0 Y1 + X1 X2 + Y1 Y2)/2
          mean(1 - Zi Zi+1)          | 1 - (Z0 Z1 + Z1 Z2)/2
          sum((Z_i - Z_{i+1})^2)     | 4 - 2 Z0 Z1 - 2 Z1 Z2
          sum((Zi+1)/2)              | n0 + n1 + n2
          sum((Zi+1)(Zj+1))          | 4 n0 n1 + 4 n1 n2
          sum(Zi Zj-1)               | Z0 Z1 + Z1 Z2 - 2
          sum(Xi + 2 Zi)             | sum(X) + 2 sum(Z)
          sum(Z_r Z_r+1)             | Z0 Z1 + Z1 Z2
          sum(Z_{i+1})               | Z1 + Z2
          sum(Zj)                    | Z0 + Z1 + Z2
          sum(Z)^2                   | 3 + 2 Z0 Z1 + 2 Z0 Z2 + 2 Z1 Z2
          """)
  void itMeansItsPauliStrings(String typed, String plain) {
    assertSame(typed, plain);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Sp0 Sm1                    | add + h.c.
          i Z0                       | not Hermitian
          Z0 + Sp1 + h.c.            | Use brackets
          c†0 c1 + h.c.              | out of scope
          Sx[0]                      | as in Sx0
          sum(Z0)                    | without a site's number
          sum(ZZ + X)                | both sites and pairs
          sum(Zi Zi + 1)             | Write Z_{i+1} for the site
          sum(Zi+1)                  | another site or adds a number
          sum(Zi+2*Zi)               | another site or adds a number
          sum((1+Zi)(1+Zi+1))        | another site or adds a number
          sum(Zi Zi+1 + Xi)          | a sum of its own
          sum(2 (Zi Zi+1 + Xi))      | a sum of its own
          sum(Z_i Z_{i+3})           | longer than the chain
          sum(Z_i Z_{j+1})           | the same letter
          sum(Z(i) Z((i+1)%3))       | is not known
          sum(Z_{2i} Z_{2i+1})       | is not known
          Z_i Z_{i+1}                | An index needs a sum
          sum(Z(2i))                 | is not known
          sum(Z(0) Z(i))             | is not known
          sum(Z i Z i+1)             | is not known
          sum(Zi Z)                  | a letter or none
          sum(i^2 Z_i)               | cannot depend on the site
          sum(mean(X))               | inside another
          """)
  void whatIsWrongOrUnclearIsToldWhy(String typed, String cause) {
    assertThatThrownBy(() -> PauliSum.parse(3, typed, CHAIN))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private static Bonds of(Lattice lattice) {
    return distance ->
        lattice.bonds().stream().map(bond -> new int[] {bond.first(), bond.second()}).toList();
  }

  @Property(seed = "3", tries = 200)
  void shiftedSitesWrapOnARingAndStopAtTheEndsOfAChain(@ForAll long seed) {
    var random = new Random(seed);
    int spins = 4 + random.nextInt(4);
    boolean ring = random.nextBoolean();
    int first = -random.nextInt(2);
    int last = 1 + random.nextInt(2);
    String form = List.of("_{%s}", "(%s)", "[%s]", "_%s", "%s").get(random.nextInt(5));
    String typed =
        "sum(X%s Z%s)"
            .formatted(form.formatted(first == 0 ? "i" : "i-1"), form.formatted("i+" + last));
    var plain = new StringBuilder("0");
    for (int i = 0; i < spins; i++) {
      if (ring || (i + first >= 0 && i + last < spins)) {
        plain.append(" + X%s Z%s".formatted((i + first + spins) % spins, (i + last) % spins));
      }
    }
    assertThat(PauliSum.parse(spins, typed, of(Lattice.chain(spins, ring))).terms())
        .containsExactlyInAnyOrderElementsOf(PauliSum.parse(spins, plain.toString()).terms());
  }

  @Test
  void aShiftOffAChainIsRefusedWithTheFormThatWorks() {
    assertThatThrownBy(
            () -> PauliSum.parse(6, "sum(Sp(i) Sm(i+1) + h.c.)", of(Lattice.square(2, 3, false))))
        .hasMessageContaining("as in sum(Sp_i Sm_j + h.c.)");
    assertThatThrownBy(() -> PauliSum.parse(6, "sum(Zi Zi+1)"))
        .hasMessageContaining("a chain or a ring");
  }

  @Property(seed = "1", tries = 200)
  void theConjugateOfAProductIsItsMirrorImage(@ForAll long seed) {
    var random = new Random(seed);
    List<String> names = List.of("Sp", "Sm", "Sx", "Sy", "Sz", "n", "Y");
    var product = new StringBuilder("(0.5 + 2i)");
    var mirrored = new StringBuilder("(0.5 - 2i)");
    for (int k = random.nextInt(5); k >= 0; k--) {
      int name = random.nextInt(names.size());
      int site = random.nextInt(3);
      product.append(' ').append(names.get(name)).append(site);
      mirrored.insert(0, names.get(name < 2 ? 1 - name : name) + site + " ");
    }
    assertSame(product + " + h.c.", product + " + " + mirrored);
  }

  @Property(seed = "2", tries = 3000)
  void anyTextIsReadOrRefused(@ForAll long seed) {
    var random = new Random(seed);
    String[] pieces =
        "Sp|S-|n|i|j|Z|X|0|1|2|_|(|)|sum(|mean(|+|-| |h.c.|^2|,|/|*|σ|.|e|Zi|Z(i|+1|{|}"
            .split("\\|", -1);
    String text =
        random
            .ints(1 + random.nextInt(9), 0, pieces.length)
            .mapToObj(k -> pieces[k])
            .collect(Collectors.joining());
    try {
      assertThat(PauliSum.parse(3, text, CHAIN).sites()).isEqualTo(3);
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("operator");
    }
  }
}
