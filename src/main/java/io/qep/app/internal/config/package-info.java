/**
 * An experiment file as a tree of {@code ConfigNode}s, each of which knows its place and what it
 * was read as.
 */
@NullMarked
package io.qep.app.internal.config;

import org.jspecify.annotations.NullMarked;
