package io.qep.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.qep.models.Cost;
import io.qep.models.IsingNetwork;
import io.qep.models.PauliSum;
import io.qep.models.SpinModel;
import io.qep.models.solver.State;
import io.qep.numerics.Vectors;
import io.qep.training.Checkpoint;
import io.qep.training.Classification;
import io.qep.training.DataSet;
import io.qep.training.Encoding;
import io.qep.training.Example;
import io.qep.training.Nudge;
import io.qep.training.Scaling;
import io.qep.training.Schedule;
import io.qep.training.Trainer;
import io.qep.training.Workers;
import io.qep.vmc.Vmc;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Training of a layered network. It reads one job as JSON, and prints its result. */
public final class NetworkWork {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final JsonNode job;
  private final DataSet data;
  private final SpinModel model;
  private final Cost cost;

  private NetworkWork(JsonNode job) {
    this.job = job;
    double[][] rows = JSON.convertValue(job.required("rows"), double[][].class);
    List<String> labels = List.of(JSON.convertValue(job.required("labels"), String[].class));
    data = new Encoding(Scaling.common(rows), Classification.of(labels)).labelled(rows, labels);
    int each = job.required("spins_per_output").asInt();
    List<Integer> layers =
        List.of(job.required("hidden").asInt(), each * data.encoding().task().outputs());
    model = new IsingNetwork(rows[0].length, layers, 1, false, each).build(1);
    cost = Cost.crossEntropy(job.required("sharpness").asDouble());
  }

  public static void main(String[] arguments) throws IOException {
    var work = new NetworkWork(JSON.readTree(System.in));
    System.out.println(
        JSON.writeValueAsString(work.job.has("weights") ? work.measure() : work.prepare()));
  }

  private Trainer<PauliSum> trainer(Nudge nudge) {
    return Trainer.of(model, Vmc.rbm(), nudge).cost(cost).rate(job.required("rate").asDouble());
  }

  /** Trained weights, and there the precise gradients of the first few examples. */
  private Object prepare() {
    double[] weights =
        trainer(Nudge.response())
            .schedule(Schedule.cosine())
            .fit(data, job.required("epochs").asInt())
            .weights();
    List<double[]> gradients = new ArrayList<>();
    for (Example example : data.examples().subList(0, job.required("precise").asInt())) {
      gradients.add(preciseGradient(weights, example));
    }
    return Map.of("weights", weights, "gradients", gradients);
  }

  private double[] preciseGradient(double[] weights, Example example) {
    State<PauliSum> state = Vmc.rbm().settle(model.hamiltonian(weights, example.input()));
    double[] signal = cost.slope(state.measure(model.outputs()).means(), example.target());
    PauliSum nudge =
        IntStream.range(0, signal.length)
            .mapToObj(k -> model.outputs().get(k).times(signal[k]))
            .reduce(PauliSum::plus)
            .orElseThrow();
    return model.derivatives(
        weights, example.input(), state.response(nudge, model.terms()).means());
  }

  /**
   * First epochs from those weights, timed once warm; a whole run, if asked for; and the errors of
   * single training gradients.
   */
  private Object measure() {
    Trainer<PauliSum> trainer =
        trainer(
            job.required("rule").asText().equals("response")
                ? Nudge.response()
                : Nudge.symmetric(0.1));
    double[] weights = JSON.convertValue(job.required("weights"), double[].class);
    var some =
        new DataSet(data.encoding(), data.examples().subList(0, job.required("examples").asInt()));
    var start = new Checkpoint(0, weights, trainer.start().memory());
    List<Double> seconds = new ArrayList<>();
    long warm = System.nanoTime() + (long) (1e9 * job.required("warm_up").asDouble());
    while (seconds.size() < job.required("repeats").asInt()) {
      long before = System.nanoTime();
      trainer.rate(1e-4).resume(start, some, 1);
      if (before > warm) {
        seconds.add((System.nanoTime() - before) / 1e9 / some.size());
      }
    }
    List<Double> wholeRun = new ArrayList<>();
    if (job.path("whole_run").asBoolean()) {
      int epochs = job.required("epochs").asInt();
      long before = System.nanoTime();
      trainer.rate(1e-4).resume(start, some, epochs);
      wholeRun.add((System.nanoTime() - before) / 1e9 / some.size() / epochs);
    }
    double[][] precise = JSON.convertValue(job.required("gradients"), double[][].class);
    List<Double> errors = new ArrayList<>();
    List<Double> variances = new ArrayList<>();
    for (int k = 0; k < job.required("draws").asInt(); k++) {
      int row = k % precise.length;
      double[] error =
          trainer
              .contribution(weights, new Workers.Assignment(data.examples().get(row), k, false))
              .gradient();
      Vectors.addScaled(-1, precise[row], error);
      errors.add(Vectors.norm(error) / Vectors.norm(precise[row]));
      variances.add(
          trainer
              .contribution(weights, new Workers.Assignment(data.examples().get(k), k, false))
              .reading()
              .health()
              .variancePerSite());
    }
    return Map.of("seconds", seconds, "run", wholeRun, "errors", errors, "variances", variances);
  }
}
