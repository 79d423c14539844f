/**
 * A user's {@code LogAmplitude} as an ansatz of the engine, with the checks that it must pass
 * first.
 */
@NullMarked
package io.qep.vmc.internal.amplitude;

import org.jspecify.annotations.NullMarked;
