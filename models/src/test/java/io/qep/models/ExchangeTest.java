package io.qep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ExchangeTest {
  private static Exchange chain(int sites, boolean periodic) {
    return Exchange.on(Crystal.chain(Supercell.box(periodic, sites)));
  }

  @Test
  void eachComponentIsThatOfTheCrossProductOnItsBond() {
    Exchange pair = chain(2, false);
    LatticeModel model =
        pair.xyz(1, 2, 3)
            .with(pair.dzyaloshinskiiMoriya(Pauli.X, 4))
            .with(pair.dzyaloshinskiiMoriya(Pauli.Y, 5))
            .with(pair.dzyaloshinskiiMoriya(Pauli.Z, 6))
            .withField(Pauli.Y, 7);
    assertThat(model.hamiltonian())
        .isEqualTo(
            PauliSum.parse(
                2,
                "X0 X1 + 2 Y0 Y1 + 3 Z0 Z1 + 4(Y0 Z1 - Z0 Y1) + 5(Z0 X1 - X0 Z1) + 6(X0 Y1 - Y0 X1) - 7(Y0 + Y1)"));
    assertThat(List.of("Dx", "Dy", "Dz"))
        .allMatch(name -> model.places(name).equals(List.of(List.of(0, 1))));
  }

  @Test
  void aTwistTurnsTheSpinBeyondTheBoundary() {
    assertThat(chain(3, true).twisted(Math.PI / 2).xxz(1, 0).hamiltonian())
        .isEqualTo(PauliSum.parse(3, "X0 X1 + Y0 Y1 + X1 X2 + Y1 Y2 + 2 i Sm2 Sp0 - 2 i Sp2 Sm0"));
    assertThat(chain(4, true).twisted(Math.PI).heisenberg(1).hamiltonian().isReal()).isTrue();
  }

  @Test
  void aPowerLawGoesTheShortestWayRoundAndStopsAtItsReach() {
    String nearest = "-(Z0 Z1 + Z1 Z2 + Z2 Z3)";
    assertThat(chain(4, true).powerLaw(2).ising(1, 0).hamiltonian())
        .isEqualTo(PauliSum.parse(4, nearest + " - Z3 Z0 - (Z0 Z2 + Z1 Z3)/4"));
    assertThat(chain(4, false).powerLaw(3, 2).ising(1, 0).hamiltonian())
        .isEqualTo(PauliSum.parse(4, nearest + " - (Z0 Z2 + Z1 Z3)/8"));
  }

  @Test
  void aTwistIsRefusedByWhatDoesNotConserveTheMagnetization() {
    Exchange twisted = chain(4, true).twisted(1);
    assertThatThrownBy(() -> twisted.xyz(1, 2, 3)).hasMessageContaining("does not conserve");
    assertThatThrownBy(() -> twisted.ising(1, 1)).hasMessageContaining("does not conserve");
  }
}
