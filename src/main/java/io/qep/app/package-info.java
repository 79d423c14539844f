/**
 * The command line, {@link io.qep.app.Main}, and the same experiments from a program, {@link
 * io.qep.app.Definition}. The integrations provide the two interfaces here as services. Nothing
 * under {@code internal} is promised.
 */
@NullMarked
package io.qep.app;

import org.jspecify.annotations.NullMarked;
