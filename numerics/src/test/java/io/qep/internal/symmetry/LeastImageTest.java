package io.qep.internal.symmetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LeastImageTest {
  @Property(seed = "1", tries = 100)
  void theVectorKernelAgreesWithItsTwin(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int blocks) {
    var random = new Random(seed);
    long[] a = random.longs((long) blocks * LeastImage.PADDING, 0, Long.MAX_VALUE).toArray();
    long[] b = random.longs(a.length, 0, Long.MAX_VALUE).toArray();
    long[] scratch = new long[LeastImage.PADDING];
    assertThat(LeastImage.BEST).isInstanceOf(LeastImage.Lanes.class);
    assertThat(LeastImage.BEST.ofXor(a, b, scratch))
        .isEqualTo(new LeastImage.Scalar().ofXor(a, b, scratch));
    assertThat(LeastImage.BEST.ofOr(a, b, scratch))
        .isEqualTo(new LeastImage.Scalar().ofOr(a, b, scratch));
  }
}
