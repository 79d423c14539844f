package io.qep.vmc.internal.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.qep.internal.mps.SiteOrder;
import io.qep.internal.mps.SpinChain;
import io.qep.models.PauliSum;
import io.qep.vmc.internal.spin.SpinSystem;
import org.junit.jupiter.api.Test;

class PilotFieldTest {
  /** The first bond gains all of its energy, the second 0.36 of it, and the third loses. */
  @Test
  void aProductStateGivesItsMomentsAndTheRootOfWhatEachBondGains() {
    PauliSum hamiltonian = PauliSum.parse(4, "2 Z0 Z1 + Z1 Z2 + Y2 Y3 + 0.3 Y0");
    double y = Math.sqrt(1 - 0.36 * 0.36);
    double[] bloch = {0, 0, 1, 0, 0, -1, 0, y, 0.36, 0, 1, 0};
    var chain = new SpinChain(hamiltonian, SiteOrder.numbered(4));
    var complex = chain.with(PauliSum.parse(4, "Y0"));
    SpinSystem field =
        PilotField.of(
            new Pilot(chain, complex.product(bloch), 0, 2, 0, 0),
            SpinSystem.of(hamiltonian, false, () -> false, 1));
    assertThat(field.minima().get(0).bloch()).containsExactly(bloch, within(5e-3));
    PauliSum expected = PauliSum.parse(4, "2 Z0 Z1 + 0.6 Z1 Z2 + " + Math.sqrt(0.05) + " Y2 Y3");
    assertThat(field.hamiltonian().plus(expected.times(-1)).largestCoefficient()).isLessThan(1e-4);
  }
}
