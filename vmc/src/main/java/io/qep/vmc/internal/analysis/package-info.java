/**
 * What a Pauli sum tells without any sampling: its matrix elements, signs, sectors, symmetries and
 * best product states.
 */
@NullMarked
package io.qep.vmc.internal.analysis;

import org.jspecify.annotations.NullMarked;
