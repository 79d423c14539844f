/**
 * Amplitudes projected on a sector of the space group, for frustrated magnets and excited sectors.
 * The projection wraps any wavefunction φ, and its samples come from a cheap guide. The images of
 * the built-in φ lie across the vector lanes.
 */
@NullMarked
package io.qep.vmc.internal.projected;

import org.jspecify.annotations.NullMarked;
