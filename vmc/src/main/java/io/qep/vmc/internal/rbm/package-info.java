/**
 * The built-in wavefunction of spins: real, complex and local restricted Boltzmann machines, and
 * the Jastrow factor.
 */
@NullMarked
package io.qep.vmc.internal.rbm;

import org.jspecify.annotations.NullMarked;
