package io.qep.models;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An operator on particles on a line: Σᵢ κᵢ pᵢ² plus a polynomial in the positions, with ħ = 1. */
public final class ParticleOperator implements Operator<ParticleOperator> {
  /** One summand of the polynomial. */
  public record Term(double coefficient, Monomial monomial) {}

  /** The summand κ p² of one particle. In a Hamiltonian κ is 1/2m. */
  public record Kinetic(double coefficient, int particle) {}

  private final int particles;
  private final List<Term> terms;
  private final List<Kinetic> kinetic;

  private ParticleOperator(int particles, List<Term> terms, List<Kinetic> kinetic) {
    this.particles = particles;
    this.terms = List.copyOf(terms);
    this.kinetic = List.copyOf(kinetic);
  }

  /** The sum of some terms. Like terms are added up, and those that vanish are dropped. */
  public static ParticleOperator of(int particles, List<Term> terms, List<Kinetic> kinetic) {
    Require.atLeast("the number of particles", particles, 1);
    Map<Monomial, Double> polynomial = new LinkedHashMap<>();
    terms.forEach(term -> polynomial.merge(term.monomial(), term.coefficient(), Double::sum));
    List<Term> distinct = new ArrayList<>();
    polynomial.forEach(
        (monomial, coefficient) -> {
          if (monomial.degree() > 0) {
            requireParticle(monomial, monomial.factor(monomial.degree() - 1), particles);
          }
          if (!Double.isFinite(coefficient)) {
            Require.finite("the coefficient of " + monomial, coefficient);
          }
          if (coefficient != 0) {
            distinct.add(new Term(coefficient, monomial));
          }
        });
    Map<Integer, Double> squares = new TreeMap<>();
    kinetic.forEach(term -> squares.merge(term.particle(), term.coefficient(), Double::sum));
    List<Kinetic> moving = new ArrayList<>();
    squares.forEach(
        (particle, coefficient) -> {
          requireParticle("a momentum", particle, particles);
          if (Require.finite("the coefficient of a squared momentum", coefficient) != 0) {
            moving.add(new Kinetic(coefficient, particle));
          }
        });
    return new ParticleOperator(particles, distinct, moving);
  }

  public static ParticleOperator of(int particles, double coefficient, Monomial monomial) {
    return of(particles, List.of(new Term(coefficient, monomial)), List.of());
  }

  /**
   * Reads text such as {@code r3}, {@code (r0 - r1)^2} or {@code p0^2/2 + 0.1 r0^4}.
   *
   * @throws BadInputException for a syntax error, a particle out of range, a degree above 8 or a
   *     momentum that is not a square by itself
   */
  public static ParticleOperator parse(int particles, String text) {
    var algebra = new ParticleAlgebra(Require.atLeast("the number of particles", particles, 1));
    return OperatorParser.parse(text, algebra, algebra::operator);
  }

  static void requireParticle(Object factor, int particle, int particles) {
    if (particle < 0 || particle >= particles) {
      throw new BadInputException(
          "%s refers to particle %s, but the particles are numbered 0 to %s"
              .formatted(factor, particle, particles - 1));
    }
  }

  @Override
  public int sites() {
    return particles;
  }

  /** The polynomial's summands, in the order in which they first appeared. */
  public List<Term> terms() {
    return terms;
  }

  /** The squared momenta, by ascending particle. Empty for a function of the positions. */
  public List<Kinetic> kinetic() {
    return kinetic;
  }

  /** The polynomial's degree: at most 2 for a harmonic system. */
  public int degree() {
    return terms.stream().mapToInt(term -> term.monomial().degree()).max().orElse(0);
  }

  /** The polynomial at some positions: for a Hamiltonian, the classical potential energy. */
  public double potentialAt(double[] positions) {
    double sum = 0;
    for (Term term : terms) {
      sum += term.coefficient() * term.monomial().valueAt(positions);
    }
    return sum;
  }

  /** Returns this operator if it is defined on so many particles. */
  public ParticleOperator requireSites(int count) {
    if (count != particles) {
      throw new BadInputException(
          this + " is defined on " + particles + " particles, and the system has " + count);
    }
    return this;
  }

  @Override
  public ParticleOperator plus(ParticleOperator other) {
    other.requireSites(particles);
    return of(
        particles,
        Stream.concat(terms.stream(), other.terms.stream()).toList(),
        Stream.concat(kinetic.stream(), other.kinetic.stream()).toList());
  }

  @Override
  public ParticleOperator plus(double constant) {
    return plus(of(particles, constant, Monomial.ONE));
  }

  @Override
  public ParticleOperator times(double factor) {
    return of(
        particles,
        terms.stream().map(t -> new Term(factor * t.coefficient(), t.monomial())).toList(),
        kinetic.stream().map(t -> new Kinetic(factor * t.coefficient(), t.particle())).toList());
  }

  /** The square of a polynomial of degree 4 at most. Any other is outside the family. */
  @Override
  public ParticleOperator squared() {
    if (!kinetic.isEmpty() || degree() > 4) {
      throw new BadInputException(
          "cannot square "
              + this
              + ", which has a momentum or a degree above 4. For such an output use Cost.meanSquaredError");
    }
    List<Term> products = new ArrayList<>();
    for (Term a : terms) {
      for (Term b : terms) {
        products.add(new Term(a.coefficient() * b.coefficient(), a.monomial().times(b.monomial())));
      }
    }
    return of(particles, products, List.of());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ParticleOperator that
        && particles == that.particles
        && kinetic.equals(that.kinetic)
        && Set.copyOf(terms).equals(Set.copyOf(that.terms));
  }

  @Override
  public int hashCode() {
    return Objects.hash(particles, kinetic, Set.copyOf(terms));
  }

  /** Text that {@link #parse} reads back to an equal operator. */
  @Override
  public String toString() {
    var text = new StringBuilder();
    kinetic.forEach(t -> OperatorParser.append(text, t.coefficient(), "p" + t.particle() + "^2"));
    terms.forEach(t -> OperatorParser.append(text, t.coefficient(), t.monomial().toString()));
    return text.isEmpty() ? "0" : text.toString();
  }
}
