/**
 * Variational Monte Carlo. {@link io.qep.vmc.Vmc} is the entry. A wavefunction of your own is
 * written against {@code io.qep.vmc.ansatz}, and {@code io.qep.vmc.state} opens a result up.
 * Nothing under {@code internal} is promised.
 */
@NullMarked
package io.qep.vmc;

import org.jspecify.annotations.NullMarked;
