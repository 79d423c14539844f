/**
 * Variational Monte Carlo. {@link io.qep.vmc.Vmc} is the entry.
 *
 * <p>An {@code Ansatz} is a family of wavefunctions, and a {@code Tile} is one of them evaluated on
 * 64 configurations, one to a vector lane. The rest is written against those two and serves every
 * ansatz: {@code StochasticReconfiguration} is one step, {@code EnergyMinimizer} finds the free
 * state, and {@code NudgedStates} the nudged ones. Throughout, Oₖ = ∂ log ψ / ∂θₖ.
 */
@NullMarked
package io.qep.vmc;

import org.jspecify.annotations.NullMarked;
