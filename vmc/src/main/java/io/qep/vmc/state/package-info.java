/**
 * The samples and the wavefunction behind a result, through {@link
 * io.qep.vmc.state.VariationalState}.
 */
@NullMarked
package io.qep.vmc.state;

import org.jspecify.annotations.NullMarked;
