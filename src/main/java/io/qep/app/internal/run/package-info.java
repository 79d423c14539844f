/** The run folder: its files, its lock, checkpoints and resuming. */
@NullMarked
package io.qep.app.internal.run;

import org.jspecify.annotations.NullMarked;
