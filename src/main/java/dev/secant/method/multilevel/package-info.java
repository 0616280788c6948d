/** Methods that use a hierarchy of grids. */
@NullMarked
package dev.secant.method.multilevel;

import org.jspecify.annotations.NullMarked;
