/** What the commands compute and show, apart from training. */
@NullMarked
package io.qep.app.internal.result;

import org.jspecify.annotations.NullMarked;
