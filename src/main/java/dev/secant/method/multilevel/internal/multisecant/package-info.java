/** Multi-secant L-BFGS: pairs on several levels of a hierarchy. */
@NullMarked
package dev.secant.method.multilevel.internal.multisecant;

import org.jspecify.annotations.NullMarked;
