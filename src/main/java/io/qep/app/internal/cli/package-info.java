/** The commands and their options. */
@NullMarked
package io.qep.app.internal.cli;

import org.jspecify.annotations.NullMarked;
