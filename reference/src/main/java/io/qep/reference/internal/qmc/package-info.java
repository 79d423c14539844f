/** Path integrals in continuous imaginary time, for Ising models in transverse fields. */
@NullMarked
package io.qep.reference.internal.qmc;

import org.jspecify.annotations.NullMarked;
