/**
 * The pilot: DMRG's matrix product state, which checks every other ansatz. It answers by
 * contraction where it has converged, and otherwise as a factor that carries the signs, the sector
 * and the samples.
 */
@NullMarked
package io.qep.vmc.internal.pilot;

import org.jspecify.annotations.NullMarked;
