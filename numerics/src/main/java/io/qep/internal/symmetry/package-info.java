/**
 * The symmetries of a Pauli sum, the representations of its space group with their names, and its
 * matrix in their sectors. Other modules of qep use this package, and nothing in it is promised.
 */
@NullMarked
package io.qep.internal.symmetry;

import org.jspecify.annotations.NullMarked;
