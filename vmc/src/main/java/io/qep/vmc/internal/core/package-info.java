/**
 * What every ansatz shares. An {@code Ansatz} is a family of wavefunctions, a {@code Tile} is one
 * of them on 64 configurations, and a {@code Batch} is weighted tiles that {@code ChainGroups}
 * drew. Throughout, Oₖ = ∂ log ψ/∂θₖ.
 */
@NullMarked
package io.qep.vmc.internal.core;

import org.jspecify.annotations.NullMarked;
