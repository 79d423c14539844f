package io.qep.training.fit;

import io.qep.models.BadInputException;
import io.qep.models.Model;
import io.qep.models.Operator;
import io.qep.models.solver.Capability;
import io.qep.models.solver.Estimate;
import io.qep.models.solver.Measurement;
import io.qep.models.solver.Response;
import io.qep.models.solver.Solver;
import io.qep.models.solver.State;
import io.qep.models.solver.Warning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The responses of some outputs to some sources. The response of A to B is that of B to A (Wanjura
 * and Marquardt 2024, arXiv:2406.06482), so either may be the ones that nudge.
 *
 * @param responses one for each source, or if {@code transposed} for each output
 */
record Reciprocity(List<Response> responses, boolean transposed) {
  /** Refuses a model or a solver that has no response. */
  static void require(Model<?> model, Solver<?> solver) {
    if (model.weights().isEmpty()) {
      throw new BadInputException("the model has no weights");
    }
    if (!solver.offers(Capability.RESPONSE)) {
      throw new BadInputException(
          "this solver's states move in jumps, so their response is zero almost everywhere. Use the Exact solver, or the Vmc solver");
    }
  }

  /** By whichever are fewer, and with no susceptibilities. */
  static <O extends Operator<O>> Reciprocity of(State<O> state, List<O> sources, List<O> outputs) {
    boolean transposed = outputs.size() < sources.size();
    List<Measurement> slopes =
        transposed ? state.slopes(outputs, sources) : state.slopes(sources, outputs);
    return new Reciprocity(
        slopes.stream().map(own -> new Response(own, Optional.empty())).toList(), transposed);
  }

  static <O extends Operator<O>> Reciprocity bySources(
      State<O> state, List<O> sources, List<O> outputs) {
    return new Reciprocity(state.responses(sources, outputs), false);
  }

  /** The one value d⟨output⟩/d source. */
  Measurement entry(int source, int output) {
    int index = transposed ? source : output;
    return responses.get(transposed ? output : source).slopes().slice(index, index + 1);
  }

  Estimate slope(int source, int output) {
    return entry(source, output).estimate(0);
  }

  List<Warning> warnings() {
    return oneOfEachKind(
        responses.stream().flatMap(response -> response.slopes().warnings().stream()));
  }

  static List<Warning> oneOfEachKind(Stream<Warning> warnings) {
    Map<String, Warning> first = new LinkedHashMap<>();
    warnings.forEach(warning -> first.putIfAbsent(warning.kind(), warning));
    return List.copyOf(first.values());
  }
}
