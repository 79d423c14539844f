package io.qep.reference.internal.exact;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was asked of the sector of the space group and the spin flip. Null is left to the search.
 *
 * @param waveVector in units of π
 * @param spinFlip +1 or −1
 * @param levels how many of each sector are to be listed
 */
public record SectorKeys(
    @Nullable List<Double> waveVector,
    @Nullable String representation,
    @Nullable Integer spinFlip,
    int levels) {
  public static final SectorKeys NONE = new SectorKeys(null, null, null, 0);

  public boolean namesSector() {
    return waveVector != null || representation != null || spinFlip != null;
  }
}
