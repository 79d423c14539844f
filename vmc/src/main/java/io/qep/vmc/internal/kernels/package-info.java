/**
 * The innermost loops, on rows of 64 lanes. Each set has a Vector API version and a scalar twin,
 * and one is chosen once.
 */
@NullMarked
package io.qep.vmc.internal.kernels;

import org.jspecify.annotations.NullMarked;
