package io.qep.vmc.internal.projected;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The evaluations of one wavefunction with one list of operators, on the orbits that its samples
 * have met. Threads share it. Each is of an orbit's first configuration, so no result depends on
 * what the table holds.
 */
final class OrbitTable {
  private static final long MOST_BYTES = 1 << 25;

  private final LocalTerms operators;
  private final boolean derived;
  private final Map<Long, Evaluation> known = new ConcurrentHashMap<>();

  OrbitTable(LocalTerms operators, boolean derived) {
    this.operators = operators;
    this.derived = derived;
  }

  boolean serves(LocalTerms wanted, boolean derive) {
    return wanted.identity().equals(operators.identity()) && derive == derived;
  }

  /** On the orbit of each sample. */
  List<Evaluation> on(
      ProjectedWavefunction wavefunction, byte[][] samples, List<Orbits.First> orbits) {
    Map<Long, Evaluation> found = new HashMap<>();
    Map<Long, byte[]> missing = new LinkedHashMap<>();
    for (int s = 0; s < samples.length; s++) {
      Orbits.First first = orbits.get(s);
      if (found.computeIfAbsent(first.number(), known::get) == null) {
        missing.putIfAbsent(first.number(), first.symmetry().of(samples[s]));
      }
    }
    if (!missing.isEmpty()) {
      List<Long> numbers = new ArrayList<>(missing.keySet());
      List<Evaluation> fresh =
          Evaluation.all(wavefunction, missing.values().toArray(byte[][]::new), operators, derived);
      for (int k = 0; k < numbers.size(); k++) {
        found.put(numbers.get(k), fresh.get(k));
        if (known.size() * fresh.get(k).bytes() < MOST_BYTES) {
          known.put(numbers.get(k), fresh.get(k));
        }
      }
    }
    return orbits.stream().map(Orbits.First::number).map(found::get).toList();
  }
}
