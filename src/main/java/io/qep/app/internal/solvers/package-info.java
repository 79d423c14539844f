/** A reader for the keys of each kind of solver. */
@NullMarked
package io.qep.app.internal.solvers;

import org.jspecify.annotations.NullMarked;
