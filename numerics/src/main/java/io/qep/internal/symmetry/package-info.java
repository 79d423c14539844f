/**
 * The symmetries of a Pauli sum, and the representations of its space group with their names. Other
 * modules of qep use this package, and nothing in it is promised.
 */
@NullMarked
package io.qep.internal.symmetry;

import org.jspecify.annotations.NullMarked;
