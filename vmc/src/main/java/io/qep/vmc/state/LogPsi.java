package io.qep.vmc.state;

/**
 * log ψ of some configurations, up to one constant that is the same for the whole state.
 *
 * @param logModulus log |ψ|, which outside the sector of the state is −∞, or for a pilot far below
 *     the rest
 * @param phase in radians and up to multiples of 2π, with every sign in it
 */
public record LogPsi(double[] logModulus, double[] phase) {}
