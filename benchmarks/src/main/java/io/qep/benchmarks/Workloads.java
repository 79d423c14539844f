package io.qep.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.qep.models.Cost;
import io.qep.models.IsingNetwork;
import io.qep.models.PauliSum;
import io.qep.models.Seeds;
import io.qep.models.solver.Effort;
import io.qep.models.solver.State;
import io.qep.numerics.Parallel;
import io.qep.reference.Dmrg;
import io.qep.reference.Exact;
import io.qep.training.DataSet;
import io.qep.training.Nudge;
import io.qep.training.Trainer;
import io.qep.vmc.PlainRbm;
import io.qep.vmc.RbmSolver;
import io.qep.vmc.Vmc;
import io.qep.vmc.VmcSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** qep's side of the comparison. It reads one job as JSON, and prints its times and answers. */
public final class Workloads {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The seconds of each repetition, and what it gave. */
  record Runs<T>(List<Double> seconds, List<T> answers) {}

  private final JsonNode job;

  private Workloads(JsonNode job) {
    this.job = job;
  }

  public static void main(String[] arguments) throws IOException {
    System.out.println(JSON.writeValueAsString(new Workloads(JSON.readTree(System.in)).run()));
  }

  private Object run() {
    return switch (job.required("work").asText()) {
      case "rbm" -> rbm();
      case "converge" -> converge();
      case "dispatch" -> dispatch();
      case "case" -> GradientTask.of(job).description();
      case "gradient" -> gradient(GradientTask.of(job));
      case "exact" -> timed(k -> Exact.spins().settle(hamiltonian()).energy().mean());
      case "sector" ->
          timed(k -> Exact.spins().magnetization(0).settle(hamiltonian()).energy().mean());
      case "symmetric" ->
          timed(
              k ->
                  Exact.spins()
                      .magnetization(0)
                      .representation("A")
                      .spinFlip(1)
                      .settle(hamiltonian())
                      .energy()
                      .mean());
      case "dmrg" -> timed(k -> dmrg().settle(hamiltonian(), k).energy().mean());
      case "paths" ->
          timed(
              new SweepTime(
                      job.required("rows").asInt(),
                      job.required("columns").asInt(),
                      job.required("power").asInt())
                  ::seconds);
      case "timed dmrg" ->
          Map.of(
              "lowest", new TimedDmrg(hamiltonian(), job.required("seconds").asDouble()).lowest());
      case "scaling" -> scaling();
      case "train" -> train();
      default -> throw new IllegalArgumentException("no such work: " + job.get("work"));
    };
  }

  private Dmrg dmrg() {
    Dmrg solver =
        Dmrg.spins()
            .bondDimension(job.required("bond").asInt())
            .cutoff(job.required("cutoff").asDouble());
    return job.has("magnetization")
        ? solver.magnetization(job.get("magnetization").asInt())
        : solver;
  }

  private PauliSum hamiltonian() {
    return PauliSum.parse(job.required("spins").asInt(), job.required("hamiltonian").asText());
  }

  /** Repeats some work untimed for the job's {@code warm_up} seconds, and then timed. */
  private <T> Runs<T> timed(IntFunction<T> work) {
    long warm = System.nanoTime() + (long) (1e9 * job.path("warm_up").asDouble());
    List<T> discarded = new ArrayList<>();
    while (System.nanoTime() < warm) {
      discarded.add(work.apply(-1 - discarded.size()));
    }
    var runs = new Runs<T>(new ArrayList<>(), new ArrayList<>());
    for (int k = 1; k <= job.required("repeats").asInt(); k++) {
      long start = System.nanoTime();
      runs.answers().add(work.apply(k));
      runs.seconds().add((System.nanoTime() - start) / 1e9);
    }
    return runs;
  }

  private Object rbm() {
    var rbm =
        new PlainRbm(hamiltonian(), JSON.convertValue(job.required("parameters"), double[].class));
    double shift = job.required("shift").asDouble();
    double wanted = job.required("residual").asDouble();
    double asked = 8 * wanted;
    while (worstResidual(rbm, shift, asked) > wanted) {
      asked /= 1.5;
    }
    double residual = asked;
    if (worstResidual(rbm, shift, 0) > wanted) {
      throw new IllegalStateException("minSR has not solved the step");
    }
    return Map.of(
        "step",
        timed(k -> rbm.step(shift, residual)),
        "direct",
        timed(k -> rbm.step(shift, 0)),
        "sample",
        timed(k -> rbm.energy().mean()));
  }

  private static double worstResidual(PlainRbm rbm, double shift, double asked) {
    return IntStream.range(0, 3)
        .mapToDouble(k -> rbm.trueResidual(shift, asked))
        .max()
        .orElseThrow();
  }

  private Object dispatch() {
    var rbm =
        new PlainRbm(hamiltonian(), JSON.convertValue(job.required("parameters"), double[].class));
    DoubleSupplier arrays = rbm.onNd4j();
    return Map.of(
        "vector", timed(k -> rbm.energy().mean()), "nd4j", timed(k -> arrays.getAsDouble()));
  }

  /** With an accuracy as the only key, and the measurement that shows it. */
  private Object converge() {
    PauliSum hamiltonian = hamiltonian();
    RbmSolver solver =
        Vmc.rbm(VmcSettings.defaults().accuracy(job.required("accuracy").asDouble()));
    return timed(
        k -> {
          State<PauliSum> state =
              solver.settle(hamiltonian, job.required("first_seed").asInt() + k);
          return Map.of("energy", state.energy().mean(), "warned", !state.warnings().isEmpty());
        });
  }

  /** The relative error of the symmetric rule, on the settings of a prediction. */
  private Object gradient(GradientTask task) {
    var solver = Vmc.rbm().at(Effort.PREDICTION).samples(job.required("samples").asInt());
    return timed(
        seed ->
            task.errorOf(
                Nudge.symmetric(0.1)
                    .slopes(solver.settle(task.hamiltonian(), seed), task.cost(), task.terms())
                    .means()));
  }

  /** One epoch of the digits' network on random pixels, on two threads and on one. */
  private Object train() {
    var random = Seeds.stream(1);
    double[][] rows =
        IntStream.range(0, 200)
            .mapToObj(k -> random.doubles(64).toArray())
            .toArray(double[][]::new);
    DataSet data =
        DataSet.classification(
            rows, IntStream.range(0, rows.length).mapToObj(k -> "" + k % 10).toList());
    var trainer =
        Trainer.of(IsingNetwork.layered(64, 32, 10).build(1), Vmc.rbm(), Nudge.symmetric(0.1))
            .cost(Cost.crossEntropy(4))
            .rate(0.01);
    IntFunction<Integer> epoch = k -> Arrays.hashCode(trainer.fit(data, 1).weights());
    return Map.of(
        "1",
        Parallel.withThreads(1, () -> timed(epoch)),
        "2",
        Parallel.withThreads(2, () -> timed(epoch)));
  }

  /** The seconds of each step after the first few, and the heap that is in use during one. */
  private Object scaling() {
    List<Double> seconds = new ArrayList<>();
    long[] last = {0};
    int steps = job.required("repeats").asInt();
    VmcSettings settings =
        VmcSettings.defaults()
            .stepSamples(1024)
            .samples(4096)
            .maxSteps(steps)
            .diagonalShift(0.1)
            .iterations(8)
            .residual(1e-9);
    List<Long> bytes = new ArrayList<>();
    long before = heapInUse();
    Vmc.rbm(settings)
        .neighbourhood(13)
        .reporting(
            line -> {
              seconds.add((System.nanoTime() - last[0]) / 1e9);
              bytes.add(heapInUse() - before);
              last[0] = System.nanoTime();
            })
        .settle(hamiltonian());
    return new Runs<>(seconds.subList(seconds.size() / 2, seconds.size()), bytes);
  }

  private static long heapInUse() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
