package io.qep.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where the sites of a system lie.
 *
 * @param positions a row for each site
 * @param periods the translations under which the system closes on itself
 */
public record Geometry(double[][] positions, double[][] periods) {
  /** Distances that agree to this share are the same. */
  static final double SAME = 1e-3;

  /** The share by which positions that were rounded to two digits move a distance. */
  static final double ROUNDING = 0.02;

  /** What a distance in spacings loses when it is cut to two decimals, as 2.23 is for √5. */
  private static final double TWO_DECIMALS = 0.0075;

  public Geometry {
    Require.atLeast("the number of positions", positions.length, 1);
    int dimension = Require.atLeast("the coordinates of a position", positions[0].length, 1);
    positions =
        Arrays.stream(positions)
            .map(row -> Require.vector("a position", row, dimension).clone())
            .toArray(double[][]::new);
    periods =
        Arrays.stream(periods)
            .map(row -> Require.vector("a period", row, dimension).clone())
            .toArray(double[][]::new);
  }

  /** Of sites in open space. */
  public static Geometry of(double[][] positions) {
    return new Geometry(positions, new double[0][]);
  }

  /** Of the sites of {@link Lattice#of}. */
  public static Geometry of(UnitCell cell, boolean periodic, int... cells) {
    return of(cell, Supercell.box(periodic, cells));
  }

  static Geometry of(UnitCell cell, Supercell patch) {
    var cells = new Cells(cell, patch);
    double[][] positions = new double[cells.sites()][];
    Arrays.setAll(
        positions,
        site -> cell.moved(cell.basis()[site % cell.basis().length], cells.coordinates(site)));
    double[][] periods =
        Arrays.stream(patch.periodicAxes())
            .mapToObj(a -> patch.periods().get(a).stream().mapToInt(Integer::intValue).toArray())
            .map(steps -> cell.moved(new double[positions[0].length], steps))
            .toArray(double[][]::new);
    return new Geometry(positions, periods);
  }

  static void add(double factor, double[] vector, double[] sum) {
    Arrays.setAll(sum, x -> sum[x] + factor * vector[x]);
  }

  public int sites() {
    return positions.length;
  }

  static double[] difference(double[] to, double[] from) {
    double[] difference = to.clone();
    add(-1, from, difference);
    return difference;
  }

  /** Between two sites, by the shortest way round, in the units of the positions. */
  public double distance(int first, int second) {
    return distances().between(first, second);
  }

  /** The same for many pairs. */
  interface Distances {
    double between(int first, int second);
  }

  Distances distances() {
    var translations = new Translations(periods);
    return (first, second) ->
        translations.distance(difference(positions[second], positions[first]));
  }

  /**
   * The two sites, ordered so that the shortest way between them runs forward along the first axis
   * on which it moves. Of two ways that are equally short, it is the one that does not go round.
   */
  public int[] directed(Lattice.Bond bond) {
    return directed(List.of(bond)).get(0);
  }

  /** The same for each bond. One that is listed again takes the next way round. */
  public List<int[]> directed(List<Lattice.Bond> bonds) {
    var translations = new Translations(periods);
    Map<Lattice.Bond, Integer> seen = new HashMap<>();
    List<int[]> directed = new ArrayList<>();
    for (Lattice.Bond bond : bonds) {
      List<Translations.Image> ways =
          translations.around(difference(positions[bond.second()], positions[bond.first()]), 1);
      ways.sort(
          Comparator.comparing((Translations.Image way) -> (float) way.length())
              .thenComparing(way -> Arrays.stream(way.steps()).anyMatch(step -> step != 0))
              .thenComparing(Translations.Image::steps, Translations.LAST_SLOWEST));
      Translations.Image way = ways.get((seen.merge(bond, 1, Integer::sum) - 1) % ways.size());
      boolean back = !isForward(way.vector());
      directed.add(
          back ? new int[] {bond.second(), bond.first()} : new int[] {bond.first(), bond.second()});
    }
    return directed;
  }

  /** Whether a vector does not point back along the first axis on which it moves. */
  static boolean isForward(double[] vector) {
    double small = SAME * Math.sqrt(Arrays.stream(vector).map(x -> x * x).sum());
    return Arrays.stream(vector).filter(x -> Math.abs(x) > small).findFirst().orElse(0) >= 0;
  }

  private DoubleStream allDistances() {
    Require.terms(0.5 * sites() * sites());
    Distances distances = distances();
    return IntStream.range(0, sites())
        .boxed()
        .flatMapToDouble(i -> IntStream.range(0, i).mapToDouble(j -> distances.between(i, j)));
  }

  /** The shortest distance between two sites, or 1 if there is only one. */
  public double spacing() {
    double least = allDistances().min().orElse(1);
    if (least == 0) {
      throw new BadInputException("two sites lie in one place");
    }
    return least;
  }

  /**
   * The pairs up to so many spacings apart, by their first site and then their second. Where the
   * nearest distances differ as rounded positions make them, the limit widens to match.
   */
  public List<Lattice.Bond> pairsWithin(double spacings) {
    Require.positive("the distance", spacings);
    double least = spacing();
    double spread =
        allDistances().map(d -> d / least - 1).filter(more -> more <= ROUNDING).max().orElse(0);
    double reach = least * Math.max(spacings + TWO_DECIMALS, spacings * (1 + SAME + 2 * spread));
    Distances distances = distances();
    return IntStream.range(0, sites())
        .boxed()
        .flatMap(
            i ->
                IntStream.range(i + 1, sites())
                    .filter(j -> distances.between(i, j) <= reach)
                    .mapToObj(j -> new Lattice.Bond(i, j)))
        .toList();
  }

  /** S(q) = Σᵢⱼ cos q·(rᵢ − rⱼ) σᵢσⱼ / N, for q in units of π over the spacing. */
  public PauliSum structureFactor(Pauli factor, double... waveVector) {
    Require.vector("the wave vector", waveVector, positions[0].length);
    double unit = Math.PI / spacing();
    double[] phases =
        Arrays.stream(positions)
            .mapToDouble(
                r ->
                    unit
                        * IntStream.range(0, r.length).mapToDouble(x -> r[x] * waveVector[x]).sum())
            .toArray();
    List<PauliSum.Term> terms =
        new ArrayList<>(List.of(new PauliSum.Term(1, PauliString.IDENTITY)));
    for (int i = 0; i < sites(); i++) {
      for (int j = i + 1; j < sites(); j++) {
        double cosine = Math.cos(phases[i] - phases[j]);
        terms.add(
            new PauliSum.Term(
                Math.abs(cosine) < 1e-12 ? 0 : 2 * cosine / sites(), PauliString.of(factor, i, j)));
      }
    }
    return PauliSum.of(sites(), terms);
  }
}
