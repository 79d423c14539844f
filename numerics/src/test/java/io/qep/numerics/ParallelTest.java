package io.qep.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.qep.models.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void everyIndexRunsOnceAndResultsKeepTheirOrder(int threads) {
    var visits = new AtomicIntegerArray(1000);
    List<Integer> results =
        Parallel.withThreads(threads, () -> Parallel.map(1000, i -> i * visits.incrementAndGet(i)));
    assertThat(results).isEqualTo(IntStream.range(0, 1000).boxed().toList());
    assertThat(Parallel.map(0, i -> i)).isEmpty();
  }

  @Test
  void outerLoopRunsSideBySideAndInnerLoopsDoNot() {
    var together = new CyclicBarrier(4);
    List<Integer> inner =
        Parallel.withThreads(
            4,
            () ->
                Parallel.map(
                    4,
                    i -> {
                      assertThat(catchThrowable(() -> together.await(1, TimeUnit.MINUTES)))
                          .isNull();
                      return Parallel.threads();
                    }));
    assertThat(inner).containsExactly(1, 1, 1, 1);
  }

  @Test
  void loopOfOneLeavesTheThreadsToItsBody() {
    assertThat(Parallel.withThreads(4, () -> Parallel.map(1, i -> Parallel.threads())))
        .containsExactly(4);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void lowestFailureIsThrownAndTheThreadCountRestored(int threads) {
    int before = Parallel.threads();
    assertThatThrownBy(
            () ->
                Parallel.withThreads(
                    threads,
                    () ->
                        Parallel.map(
                            100,
                            i -> {
                              if (i >= 40) {
                                throw new BadInputException("row " + i);
                              }
                              return i;
                            })))
        .isInstanceOf(BadInputException.class)
        .hasMessage("row 40");
    assertThat(Parallel.threads()).isEqualTo(before);
  }

  @Test
  void noThreadsAreRefused() {
    assertThatThrownBy(() -> Parallel.withThreads(0, () -> 1))
        .isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, Chunks.LENGTH, Chunks.LENGTH + 1, 5 * Chunks.LENGTH - 3})
  void chunkedSumIsRightAndTheSameOnAnyNumberOfThreads(int length) {
    double[] x = new Random(1).doubles(length).toArray();
    Supplier<Double> squares = () -> Chunks.addScaledAndSquare(2, x, x.clone());
    assertThat(Parallel.withThreads(8, squares))
        .isEqualTo(Parallel.withThreads(1, squares))
        .isCloseTo(Arrays.stream(x).map(v -> 9 * v * v).sum(), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anInterruptOfTheCallerEndsNestedLoopsOnEveryThread(int threads) {
    Thread caller = Thread.currentThread();
    Throwable thrown =
        catchThrowable(
            () ->
                Parallel.withThreads(
                    threads,
                    () ->
                        Parallel.map(
                            4,
                            outer -> {
                              Parallel.forEach(Integer.MAX_VALUE, inner -> caller.interrupt());
                              return outer;
                            })));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown).isInstanceOf(CancellationException.class);
    assertThat(Parallel.map(2, i -> i)).containsExactly(0, 1);
  }

  @Test
  void workThatOutlastsItsLimitIsAbandonedOnEveryThreadAndLaterWorkIsNot() {
    Supplier<List<Integer>> endless =
        () ->
            Parallel.map(
                4,
                k -> {
                  while (k >= 0) {
                    Parallel.checkInterrupt();
                  }
                  return k;
                });
    assertThat(Parallel.withThreads(3, () -> Parallel.within(0.02, endless))).isEmpty();
    assertThat(Parallel.within(0.02, () -> Parallel.within(1e6, endless)).flatMap(inner -> inner))
        .isEmpty();
    assertThat(Parallel.within(Double.POSITIVE_INFINITY, () -> Parallel.map(3, k -> k)))
        .contains(List.of(0, 1, 2));
  }
}
