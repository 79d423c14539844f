package io.qep.app.internal.models;

import io.qep.app.internal.config.ConfigNode;
import io.qep.app.internal.solvers.SolverKind;
import io.qep.app.internal.solvers.VmcKeys;
import io.qep.models.OscillatorModel;
import io.qep.models.OscillatorNetwork;
import io.qep.models.ParticleOperator;
import io.qep.models.SpringEnd;
import io.qep.models.solver.Solver;
import io.qep.reference.Exact;
import io.qep.samplers.ContinuousChains.Proposal;
import io.qep.vmc.Vmc;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the models and solvers of particles on springs. */
public final class OscillatorKeys {
  /** A network that is written out spring by spring. */
  public static final ModelKind WRITTEN =
      new ModelKind(
          "oscillators",
          List.of("masses", "springs", "quartic", "weights", "outputs", "inputs"),
          OscillatorKeys::written);

  /** A layered network, built for the data. */
  public static final ModelKind LAYERED =
      new ModelKind(
          "oscillator-network",
          List.of("hidden", "mass", "gain", "quartic"),
          OscillatorKeys::layered);

  public static final SolverKind<ParticleOperator> VMC =
      new SolverKind<>("vmc", ParticleOperator.class, VmcKeys.with("sampler"), OscillatorKeys::vmc);

  public static final SolverKind<ParticleOperator> EXACT =
      new SolverKind<>("exact", ParticleOperator.class, List.of(), keys -> Exact.oscillators());

  private static final Map<String, Proposal> SAMPLERS =
      Map.of("mala", Proposal.MALA, "metropolis", Proposal.METROPOLIS);

  private OscillatorKeys() {}

  private static Solver<ParticleOperator> vmc(ConfigNode keys) {
    Proposal proposal = keys.get("sampler").choice(SAMPLERS, "mala");
    return VmcKeys.read(keys, settings -> Vmc.gaussian(settings).sampler(proposal));
  }

  private static ModelSpec<ParticleOperator> layered(ConfigNode keys) {
    List<Integer> hidden = IsingNetworkKeys.hidden(keys, List.of(4));
    double mass = keys.get("mass").number(1);
    double gain = keys.get("gain").number(OscillatorNetwork.DEFAULT_GAIN);
    double quartic = keys.get("quartic").number(0);
    return new ModelSpec<>(
        ParticleOperator.class,
        OptionalInt.empty(),
        (inputs, outputs, seed) ->
            new OscillatorNetwork(
                    inputs,
                    Stream.concat(hidden.stream(), Stream.of(outputs)).toList(),
                    mass,
                    gain,
                    quartic)
                .build(seed));
  }

  private static ModelSpec<ParticleOperator> written(ConfigNode keys) {
    double[] masses = keys.get("masses").numbers();
    if (masses.length == 0) {
      throw keys.get("masses").fault("is missing. Give one for each particle, as in [1, 1]");
    }
    OscillatorModel.Builder model = keys.get("masses").check(() -> OscillatorModel.builder(masses));
    Map<String, ConfigNode> unused = new LinkedHashMap<>(keys.get("weights").named());
    unused.forEach((name, start) -> start.check(() -> model.weight(name, start.number())));
    for (ConfigNode spring : keys.get("springs").list()) {
      spring.only("between", "weight", "stiffness");
      spring.check(() -> addSpring(model, spring));
      unused.remove(weightOf(spring));
    }
    ConfigNode quartic = keys.get("quartic");
    for (ConfigNode term : quartic.entries().isEmpty() ? quartic.list() : List.of(quartic)) {
      term.shortFor("strength").only("particles", "weight", "strength");
      term.check(() -> addQuartic(model, term, masses.length));
      unused.remove(weightOf(term));
    }
    if (!unused.isEmpty()) {
      throw unused.values().iterator().next().fault("is a weight that no term or spring names");
    }
    for (ConfigNode output : keys.get("outputs").list()) {
      output.check(() -> model.output(ParticleOperator.parse(masses.length, output.text())));
    }
    ConfigNode inputs = keys.get("inputs");
    OscillatorModel built = model.inputs(inputs.given() ? inputs.integer() : 0).build();
    return new ModelSpec<>(
        ParticleOperator.class, OptionalInt.of(built.outputs().size()), (x, y, seed) -> built);
  }

  private static OscillatorModel.Builder addSpring(
      OscillatorModel.Builder model, ConfigNode spring) {
    List<SpringEnd> ends = spring.get("between").texts().stream().map(SpringEnd::parse).toList();
    if (ends.size() != 2) {
      throw spring.get("between").fault("must be two ends, as in [r0, r1] or [x0, r0]");
    }
    return isTrained(spring, "stiffness")
        ? model.spring(ends.get(0), ends.get(1), spring.get("weight").text())
        : model.spring(ends.get(0), ends.get(1), spring.get("stiffness").number());
  }

  private static OscillatorModel.Builder addQuartic(
      OscillatorModel.Builder model, ConfigNode term, int count) {
    ConfigNode named = term.get("particles");
    int[] particles =
        named.given()
            ? named.list().stream().mapToInt(OscillatorKeys::particle).toArray()
            : IntStream.range(0, count).toArray();
    boolean trained = isTrained(term, "strength");
    for (int particle : particles) {
      if (trained) {
        model.quartic(particle, term.get("weight").text());
      } else {
        model.quartic(particle, term.get("strength").number());
      }
    }
    return model;
  }

  private static int particle(ConfigNode name) {
    if (!name.text().matches("[rR]_?\\d{1,9}")) {
      throw name.fault("must name a particle, such as r0, not '" + name.text() + "'");
    }
    return ((SpringEnd.Particle) SpringEnd.parse(name.text())).index();
  }

  private static boolean isTrained(ConfigNode term, String fixed) {
    if (term.get("weight").given() == term.get(fixed).given()) {
      throw term.fault("needs either a weight, to be trained, or a fixed " + fixed);
    }
    return term.get("weight").given();
  }

  private static String weightOf(ConfigNode term) {
    return term.get("weight").given() ? term.get("weight").text() : "";
  }
}
