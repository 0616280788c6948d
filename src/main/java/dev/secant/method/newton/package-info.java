/** Newton's method on one level. */
@NullMarked
package dev.secant.method.newton;

import org.jspecify.annotations.NullMarked;
