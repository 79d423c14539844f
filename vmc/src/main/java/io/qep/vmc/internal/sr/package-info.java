/** One step of stochastic reconfiguration, with its linear solvers and its preconditioner. */
@NullMarked
package io.qep.vmc.internal.sr;

import org.jspecify.annotations.NullMarked;
