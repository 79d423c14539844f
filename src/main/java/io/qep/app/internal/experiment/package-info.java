/**
 * A whole experiment. {@code Registry} names the readers of models and solvers, and the packages
 * that use this one see only their contracts.
 */
@NullMarked
package io.qep.app.internal.experiment;

import org.jspecify.annotations.NullMarked;
