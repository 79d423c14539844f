/**
 * The pilot: a matrix product state that checks every other ansatz, and where they fail becomes the
 * factor that carries the signs, the sector and the samples. {@code Escalation} decides between
 * them.
 */
@NullMarked
package io.qep.vmc.internal.pilot;

import org.jspecify.annotations.NullMarked;
