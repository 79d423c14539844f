package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.models.Supercell;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads the extent of a lattice of cells: {@code size} or {@code periods}, and {@code periodic}.
 */
final class PatchKeys {
  private static final List<String> EXAMPLES =
      List.of("[[8]]", "[[3, 1], [-1, 3]]", "[[-1, 1, 1], [1, -1, 1], [1, 1, -1]]");

  private PatchKeys() {}

  /** With what to say of a size that has the wrong form. */
  static Supercell read(ConfigNode keys, int axes, String fault) {
    return joined(keys, closed(keys, axes, fault));
  }

  /** The torus of these cells, whatever {@code periodic} says. */
  static Supercell closed(ConfigNode keys, int axes, String fault) {
    ConfigNode periods = keys.get("periods");
    if (!periods.given()) {
      return Supercell.box(true, sides(keys.get("size"), axes, fault));
    }
    if (keys.get("size").given()) {
      throw periods.fault("sets the size too, so leave out " + keys.get("size").path());
    }
    int[][] rows = periods.list().stream().map(PatchKeys::integers).toArray(int[][]::new);
    if (rows.length != axes || Arrays.stream(rows).anyMatch(row -> row.length != axes)) {
      throw periods.fault(
          "must be a vector of whole cells for each axis, such as " + EXAMPLES.get(axes - 1));
    }
    return periods.check(() -> Supercell.torus(rows));
  }

  /** A size is open unless {@code periodic} says otherwise, and periods are periodic. */
  static Supercell joined(ConfigNode keys, Supercell patch) {
    ConfigNode periodic = keys.get("periodic");
    List<ConfigNode> flags = periodic.items().orElse(List.of(periodic));
    if (periodic.items().isPresent() && flags.size() != patch.axes()) {
      throw periodic.fault(
          patch.axes() == 1
              ? "must be true or false, since this lattice repeats along one axis"
              : "must be true, false, or one of them for each of the " + patch.axes() + " axes");
    }
    boolean[] joined = new boolean[patch.axes()];
    for (int a = 0; a < joined.length; a++) {
      joined[a] = flags.get(a % flags.size()).flag(keys.get("periods").given());
    }
    return patch.withPeriodic(joined);
  }

  /** One number stands for every side. */
  static int[] sides(ConfigNode size, int count, String fault) {
    int[] given = integers(size);
    if (given.length != 1 && given.length != count) {
      throw size.fault(fault);
    }
    return IntStream.range(0, count).map(a -> given[a % given.length]).toArray();
  }

  private static int[] integers(ConfigNode list) {
    return list.list().stream().mapToInt(ConfigNode::integer).toArray();
  }
}
