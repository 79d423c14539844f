/**
 * The command line. An experiment file becomes a tree of {@code ConfigNode}s, which small readers
 * turn into library objects; {@code Registry} names the readers of models and solvers. The commands
 * and run folders see only the contracts. Nothing here is API but {@link io.qep.app.Main}.
 */
@NullMarked
package io.qep.app;

import org.jspecify.annotations.NullMarked;
