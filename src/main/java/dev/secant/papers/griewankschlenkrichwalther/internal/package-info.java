/** The matrix product inside the cube root, with its form on the Vector API. */
@NullMarked
package dev.secant.papers.griewankschlenkrichwalther.internal;

import org.jspecify.annotations.NullMarked;
