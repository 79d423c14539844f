/**
 * The choice of a wavefunction for spins. {@code Plan} is a table from the {@code Traits} of a
 * Hamiltonian, and what was {@code Asked}, to candidates with their reasons. {@code Contest} runs
 * them, and {@code SecondOpinion} judges each by the pilot.
 */
@NullMarked
package io.qep.vmc.internal.choice;

import org.jspecify.annotations.NullMarked;
