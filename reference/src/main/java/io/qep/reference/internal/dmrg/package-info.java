/** The density matrix renormalization group, on matrix product states and operators. */
@NullMarked
package io.qep.reference.internal.dmrg;

import org.jspecify.annotations.NullMarked;
