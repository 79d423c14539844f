/** Minima of an energy function: Ising spins by annealing, and elastic networks by Newton steps. */
@NullMarked
package io.qep.reference.internal.classical;

import org.jspecify.annotations.NullMarked;
