package io.qep.app.internal.io;

import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The library's messages name a remedy as a Java caller would write it. Whoever wrote an experiment
 * file is told its key instead.
 */
public final class Glossary {
  public static final Map<String, String> KEYS =
      Map.ofEntries(
          Map.entry("Cost.meanSquaredError", "cost: mse"),
          Map.entry("Cost.observable", "cost: observable"),
          Map.entry("Crystal.withDoubleBonds", "model.lattice.double_bonds: true"),
          Map.entry("Dmrg.bondDimension", "solver.bond_dimension"),
          Map.entry("Dmrg.cutoff", "solver.cutoff"),
          Map.entry("Dmrg.maxSweeps", "solver.max_sweeps"),
          Map.entry("Fitter.maxIterations", "fit.max_iterations"),
          Map.entry("Leave RbmSolver.complex unset", "Leave solver.complex at auto"),
          Map.entry("Leave RbmSolver.neighbourhood unset", "Use solver.neighbourhood: auto"),
          Map.entry("Nudge's beta", "gradient.beta"),
          Map.entry("Nudge.response", "gradient.method: response"),
          Map.entry("Nudge.symmetric", "gradient.method: symmetric"),
          Map.entry("RbmSolver.Frame.AUTO", "solver.frame: auto"),
          Map.entry("RbmSolver.Frame.Z", "solver.frame: z"),
          Map.entry("RbmSolver.Moves.AUTO", "solver.sampler: auto"),
          Map.entry("RbmSolver.Symmetry.AUTO", "solver.symmetry: auto"),
          Map.entry("RbmSolver.Symmetry.NONE", "solver.symmetry: none"),
          Map.entry("RbmSolver.hiddenUnits", "solver.hidden_units"),
          Map.entry("RbmSolver.complex", "solver.complex"),
          Map.entry("RbmSolver.moves", "solver.sampler"),
          Map.entry("RbmSolver.pairs", "solver.pairs"),
          Map.entry("RbmSolver.symmetry", "solver.symmetry"),
          Map.entry("RbmSolver.tempering", "solver.tempering"),
          Map.entry("VmcSettings.Backend.ND4J", "solver.backend: nd4j"),
          Map.entry("RbmSolver.magnetization", "solver.magnetization"),
          Map.entry("RbmSolver.neighbourhood", "solver.neighbourhood"),
          Map.entry("VmcSettings.Backend.VECTOR", "solver.backend: vector"),
          Map.entry("VmcSettings.LinearSolver.AUTO", "solver.linear_solver: auto"),
          Map.entry("VmcSettings.Optimizer.PLAIN", "solver.optimizer: plain"),
          Map.entry("VmcSettings.budget", "solver.budget"),
          Map.entry("RbmSolver.Escalation.AUTO", "solver.ansatz: auto"),
          Map.entry("RbmSolver.Escalation.ALWAYS", "solver.ansatz: pilot"),
          Map.entry("VmcSettings.diagonalShift", "solver.diagonal_shift"),
          Map.entry("VmcSettings.maxSteps", "solver.max_steps"),
          Map.entry("VmcSettings.samples", "solver.samples"),
          Map.entry("VmcSettings.stepSamples", "solver.step_samples"),
          Map.entry("VmcSettings.time", "solver.time"),
          Map.entry("ProjectedSolver.copies", "solver.copies"),
          Map.entry("VmcSettings.timeStep", "solver.time_step"),
          Map.entry("VmcSettings.tolerance", "solver.tolerance"),
          Map.entry("UnitCell.tolerance", "model.lattice.tolerance"),
          Map.entry("the Dmrg solver", "solver.kind: dmrg"),
          Map.entry("the Qmc solver", "solver.kind: qmc"),
          Map.entry("Qmc.samples", "solver.samples"),
          Map.entry("Qmc.temperature", "solver.temperature"),
          Map.entry("the Exact solver", "solver.kind: exact"),
          Map.entry("the Vmc solver", "solver.kind: vmc"),
          Map.entry(
              "set its field to 0 and leave trainFields off",
              "set field: 0 and leave train_fields off"));

  private static final Pattern JAVA_NAMES =
      Pattern.compile(
          KEYS.keySet().stream()
              .map(Pattern::quote)
              .collect(Collectors.joining("|", "(?:", ")\\b")));

  private Glossary() {}

  /** A message with the keys of an experiment file in place of Java's names. */
  public static String inKeys(String message) {
    return JAVA_NAMES
        .matcher(message)
        .replaceAll(
            name -> Matcher.quoteReplacement(Objects.requireNonNull(KEYS.get(name.group()))));
  }
}
