/**
 * Any wavefunction of spins: its chains, its local estimators, and the search over sectors. A
 * {@code SpinFamily} supplies the wavefunction.
 */
@NullMarked
package io.qep.vmc.internal.spin;

import org.jspecify.annotations.NullMarked;
