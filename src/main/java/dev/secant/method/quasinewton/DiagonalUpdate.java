package dev.secant.method.quasinewton;

/**
 * How a diagonal initial matrix D learns from a pair (s, y): it takes the diagonal of a full
 * update, which stays positive. The equations are those of Gilbert and Lemaréchal (1989).
 */
public enum DiagonalUpdate {
  /** The diagonal of the inverse BFGS update of D, (4.6). Its entries tend to grow. */
  INVERSE_BFGS,
  /** The inverse of the diagonal of the direct BFGS update of D⁻¹, (4.7). */
  DIRECT_BFGS,
  /** The diagonal of the inverse DFP update of D, (4.8). */
  INVERSE_DFP,
  /** {@link #DIRECT_BFGS} after multiplying D by ⟨y,s⟩/⟨Dy,y⟩, (4.9). The one to use. */
  SCALED_DIRECT_BFGS,
  /** {@link #INVERSE_DFP} after multiplying D by ⟨y,s⟩/⟨Dy,y⟩, (4.10). Unreliable. */
  SCALED_INVERSE_DFP
}
