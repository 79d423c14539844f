/**
 * The back end that runs chains and estimators as whole ND4J arrays, on its CPU or CUDA library.
 */
@NullMarked
package io.qep.vmc.internal.nd4j;

import org.jspecify.annotations.NullMarked;
