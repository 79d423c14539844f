/**
 * From steps to results, for any ansatz: {@code EnergyMinimizer} finds the free state, and {@code
 * NudgedStates} the nudged ones on its samples.
 */
@NullMarked
package io.qep.vmc.internal.state;

import org.jspecify.annotations.NullMarked;
