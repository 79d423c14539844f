/** Oscillators with a quadratic Hamiltonian, by their normal modes. */
@NullMarked
package io.qep.reference.internal.harmonic;

import org.jspecify.annotations.NullMarked;
