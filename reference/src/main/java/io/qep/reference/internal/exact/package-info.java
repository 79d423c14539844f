/**
 * All 2ᴺ amplitudes of some spins: the lowest and excited levels by Lanczos, complex nudges, and
 * thermal states.
 */
@NullMarked
package io.qep.reference.internal.exact;

import org.jspecify.annotations.NullMarked;
