/** The wavefunction of particles: a Gaussian, which is sampled in its normal coordinates. */
@NullMarked
package io.qep.vmc.internal.gaussian;

import org.jspecify.annotations.NullMarked;
