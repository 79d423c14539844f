/**
 * What a wavefunction of spins provides: {@link io.qep.vmc.ansatz.LogAmplitude}, and for speed a
 * {@link io.qep.vmc.ansatz.FlipCache}.
 */
@NullMarked
package io.qep.vmc.ansatz;

import org.jspecify.annotations.NullMarked;
