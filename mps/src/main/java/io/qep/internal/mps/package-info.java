/**
 * Matrix product states and operators, and the sweeps that optimize them. Other modules of qep use
 * this package, and nothing in it is promised.
 */
@NullMarked
package io.qep.internal.mps;

import org.jspecify.annotations.NullMarked;
