/**
 * From steps to results, for any ansatz: a {@code Descent} finds the free state, which is a {@code
 * VmcState}. {@code Nudges} finds the nudged ones on its samples, and {@code Responses} their
 * limit.
 */
@NullMarked
package io.qep.vmc.internal.state;

import org.jspecify.annotations.NullMarked;
