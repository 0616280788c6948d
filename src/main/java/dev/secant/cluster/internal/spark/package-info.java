/** The only code that mentions Spark. It is loaded only once Spark is known to be there. */
@NullMarked
package dev.secant.cluster.internal.spark;

import org.jspecify.annotations.NullMarked;
