/** Low excited levels, in the tangent space of a sampled ground state. */
@NullMarked
package io.qep.vmc.internal.excited;

import org.jspecify.annotations.NullMarked;
