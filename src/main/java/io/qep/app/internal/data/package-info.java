/** Tables from CSV, IDX and NumPy files. */
@NullMarked
package io.qep.app.internal.data;

import org.jspecify.annotations.NullMarked;
