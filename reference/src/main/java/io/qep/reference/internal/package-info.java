/** What the reference solvers share. Nothing here or below is promised. */
@NullMarked
package io.qep.reference.internal;

import org.jspecify.annotations.NullMarked;
