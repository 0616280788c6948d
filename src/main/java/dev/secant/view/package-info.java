/** Results and problems as tables and charts. */
@NullMarked
package dev.secant.view;

import org.jspecify.annotations.NullMarked;
