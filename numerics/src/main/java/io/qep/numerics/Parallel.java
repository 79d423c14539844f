package io.qep.numerics;

import io.qep.models.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Loops spread over threads. Only the outermost loop is spread: a batch's examples, or else the
 * chains of one state. Callers split their work without regard to the thread count, and add up in
 * index order, so that the count changes no result.
 */
public final class Parallel {
  private static final ForkJoinPool POOL = new ForkJoinPool(256);
  private static final ThreadLocal<Integer> THREADS =
      ThreadLocal.withInitial(() -> Runtime.getRuntime().availableProcessors());

  private static final ThreadLocal<Team> TEAM = ThreadLocal.withInitial(Team::new);

  /**
   * What can end some work early.
   *
   * @param thread the one that began the outermost loop
   * @param deadline in the nanoseconds of {@link System#nanoTime}
   */
  private record Owner(Thread thread, OptionalLong deadline) {}

  private static final class Overdue extends CancellationException {
    private static final long serialVersionUID = 1;
  }

  private static final ThreadLocal<Owner> OWNER =
      ThreadLocal.withInitial(() -> new Owner(Thread.currentThread(), OptionalLong.empty()));

  private static final long LINGER_NANOS = 200_000;

  private Parallel() {}

  /** The number of threads that a loop started here would use: 1 inside another loop. */
  public static int threads() {
    return THREADS.get();
  }

  /** Runs some work whose loops use this many threads instead of every core. */
  public static <T> T withThreads(int threads, Supplier<T> work) {
    int before = THREADS.get();
    THREADS.set(Require.atLeast("the number of threads", threads, 1));
    try {
      return work.get();
    } finally {
      THREADS.set(before);
    }
  }

  /**
   * The result of some work, or empty if it took more than so many seconds. It is then abandoned at
   * its next {@link #checkInterrupt}, and what it has changed may be half done.
   */
  public static <T> Optional<T> within(double seconds, Supplier<T> work) {
    Owner before = OWNER.get();
    long deadline = System.nanoTime() + (long) (1e9 * Math.min(seconds, 1e9));
    if (before.deadline.isEmpty() || deadline - before.deadline.getAsLong() < 0) {
      OWNER.set(new Owner(before.thread, OptionalLong.of(deadline)));
    }
    try {
      checkInterrupt();
      return Optional.of(work.get());
    } catch (Overdue e) {
      return Optional.empty();
    } finally {
      OWNER.set(before);
    }
  }

  /**
   * Every loop calls this, so that an interrupt of the thread that asked for some work ends all of
   * it, and so does the limit of {@link #within}.
   *
   * @throws CancellationException if there has been an interrupt, whose flag stays set
   */
  public static void checkInterrupt() {
    Owner owner = OWNER.get();
    if (owner.thread.isInterrupted()) {
      throw new CancellationException("the thread was interrupted");
    }
    if (owner.deadline.isPresent() && System.nanoTime() - owner.deadline.getAsLong() >= 0) {
      throw new Overdue();
    }
  }

  /** Runs the body for 0 to count − 1. Of several failures, that of the lowest index is thrown. */
  public static void forEach(int count, IntConsumer body) {
    int threads = Math.min(threads(), count);
    if (threads <= 1) {
      for (int index = 0; index < count; index++) {
        checkInterrupt();
        body.accept(index);
      }
      return;
    }
    TEAM.get().run(new Loop(count, threads - 1, body));
  }

  /** The results for 0 to count − 1, in that order. */
  public static <T> List<T> map(int count, IntFunction<T> function) {
    var results = new AtomicReferenceArray<T>(count);
    forEach(count, index -> results.set(index, function.apply(index)));
    List<T> list = new ArrayList<>(count);
    for (int index = 0; index < count; index++) {
      list.add(results.get(index));
    }
    return list;
  }

  /**
   * The helpers of one calling thread. Waking a thread takes as long as a small loop, so after each
   * loop they watch for the next one for a moment before they go back to the pool.
   */
  private static final class Team {
    private final AtomicInteger awake = new AtomicInteger();
    private volatile @Nullable Loop current;

    void run(Loop loop) {
      current = loop;
      for (int missing = loop.helpers - awake.get(); missing > 0; missing--) {
        awake.incrementAndGet();
        POOL.execute(this::help);
      }
      loop.work();
      loop.await();
      current = null;
      loop.rethrow();
    }

    /** A loop that began while this helper was leaving has counted on it, so it looks once more. */
    private void help() {
      for (long last = System.nanoTime();
          System.nanoTime() - last < LINGER_NANOS;
          Thread.onSpinWait()) {
        last = join() ? System.nanoTime() : last;
      }
      awake.decrementAndGet();
      join();
    }

    private boolean join() {
      Loop loop = current;
      boolean seated = loop != null && loop.seats.get() > 0 && loop.seats.getAndDecrement() > 0;
      if (loop != null && seated) {
        loop.work();
      }
      return seated;
    }
  }

  private static final class Loop {
    private final int helpers;
    private final IntConsumer body;
    private final Owner owner = OWNER.get();
    private final AtomicInteger seats;
    private final AtomicInteger next = new AtomicInteger();
    private final Semaphore done = new Semaphore(0);
    private final AtomicReferenceArray<Throwable> failures;
    private volatile int firstFailure = Integer.MAX_VALUE;

    Loop(int count, int helpers, IntConsumer body) {
      this.helpers = helpers;
      this.body = body;
      seats = new AtomicInteger(helpers);
      failures = new AtomicReferenceArray<>(count);
    }

    void work() {
      int before = THREADS.get();
      THREADS.set(1);
      Owner own = OWNER.get();
      OWNER.set(owner);
      int taken = 0;
      for (int index = next.getAndIncrement();
          index < failures.length();
          index = next.getAndIncrement()) {
        try {
          if (index < firstFailure) {
            checkInterrupt();
            body.accept(index);
          }
        } catch (RuntimeException | Error failure) {
          failures.set(index, failure);
          firstFailure = index;
        }
        taken++;
      }
      THREADS.set(before);
      OWNER.set(own);
      done.release(taken);
    }

    void await() {
      long start = System.nanoTime();
      while (done.availablePermits() < failures.length()
          && System.nanoTime() - start < LINGER_NANOS) {
        Thread.onSpinWait();
      }
      done.acquireUninterruptibly(failures.length());
    }

    void rethrow() {
      for (int index = 0; index < failures.length(); index++) {
        if (failures.get(index) instanceof RuntimeException exception) {
          throw exception;
        }
        if (failures.get(index) instanceof Error error) {
          throw error;
        }
      }
    }
  }
}
