/**
 * Changes of basis under which a Pauli sum stays one. A {@code Frame} gives each spin its {@code
 * Axes}, applies a {@code Clifford} circuit, and drops the spins that are then conserved. {@code
 * FrameSearch} reads the easiest one off a Hamiltonian, and {@code FramedState} presents a state
 * that was found there in the user's own basis.
 */
@NullMarked
package io.qep.vmc.internal.frame;

import org.jspecify.annotations.NullMarked;
