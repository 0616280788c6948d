/** What the facade does through its own calls: the warm-up. */
@NullMarked
package dev.secant.internal;

import org.jspecify.annotations.NullMarked;
