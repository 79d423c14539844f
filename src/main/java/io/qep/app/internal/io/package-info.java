/** Text, numbers, JSON, HTML and the terminal, with no knowledge of physics. */
@NullMarked
package io.qep.app.internal.io;

import org.jspecify.annotations.NullMarked;
