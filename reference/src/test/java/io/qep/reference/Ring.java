package io.qep.reference;

import io.qep.models.Pauli;
import io.qep.models.PauliString;
import io.qep.models.PauliSum;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The ring H = −Σ ZᵢZᵢ₊₁ − Σ (x Xᵢ + y Yᵢ). A turn about Z makes it free fermions in h = |(x, y)|.
 */
public record Ring(int spins, double x, double y) {
  public PauliSum hamiltonian() {
    List<PauliSum.Term> bonds =
        IntStream.range(0, spins)
            .mapToObj(i -> new PauliSum.Term(-1, PauliString.of(Pauli.Z, i, (i + 1) % spins)))
            .toList();
    return PauliSum.of(spins, bonds).plus(field());
  }

  /** −Σ (x Xᵢ + y Yᵢ), so a nudge by it multiplies h by 1 + β. */
  public PauliSum field() {
    List<PauliSum.Term> terms = new ArrayList<>();
    for (int i = 0; i < spins; i++) {
      terms.add(new PauliSum.Term(-x, PauliString.of(Pauli.X, i)));
      terms.add(new PauliSum.Term(-y, PauliString.of(Pauli.Y, i)));
    }
    return PauliSum.of(spins, terms);
  }

  double energy() {
    return -momenta().map(this::dispersion).sum();
  }

  /** ⟨field⟩ = h dE/dh. */
  double meanField() {
    return -h() * momenta().map(k -> (h() - Math.cos(k)) / dispersion(k)).sum();
  }

  /** d⟨field⟩/dβ = h² d²E/dh². */
  double fieldResponse() {
    return -h()
        * h()
        * momenta().map(k -> Math.pow(Math.sin(k), 2) / Math.pow(dispersion(k), 3)).sum();
  }

  private double h() {
    return Math.hypot(x, y);
  }

  private double dispersion(double k) {
    return Math.sqrt(1 + h() * h() - 2 * h() * Math.cos(k));
  }

  private DoubleStream momenta() {
    return IntStream.range(0, spins).mapToDouble(m -> Math.PI * (2 * m + 1) / spins);
  }
}
