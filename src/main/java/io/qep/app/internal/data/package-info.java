/**
 * Tables from text, JSON, workbooks and arrays, and the positions, values and snapshots in them.
 * {@code DataFile} reads every format, and a {@code Layout} finds the header.
 */
@NullMarked
package io.qep.app.internal.data;

import org.jspecify.annotations.NullMarked;
