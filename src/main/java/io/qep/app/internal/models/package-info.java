/** A reader for the keys of each kind of model. */
@NullMarked
package io.qep.app.internal.models;

import org.jspecify.annotations.NullMarked;
