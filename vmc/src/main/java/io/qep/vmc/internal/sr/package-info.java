/** The rules for a step of stochastic reconfiguration, with their linear solvers. */
@NullMarked
package io.qep.vmc.internal.sr;

import org.jspecify.annotations.NullMarked;
