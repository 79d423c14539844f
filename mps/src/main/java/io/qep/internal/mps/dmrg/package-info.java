/**
 * The density matrix renormalization group: the schedule of its sweeps, the search for the lowest
 * levels, and the state that it gives.
 */
@NullMarked
package io.qep.internal.mps.dmrg;

import org.jspecify.annotations.NullMarked;
