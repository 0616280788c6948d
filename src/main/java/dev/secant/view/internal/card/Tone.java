package dev.secant.view.internal.card;

/** The meaning of a colour. A word or a symbol with the same meaning always accompanies it. */
public enum Tone {
  GOOD("34,170,100"),
  FAIR("60,140,230"),
  WARNING("235,160,20"),
  BAD("230,80,60"),
  NEUTRAL("128,128,128");

  private final String rgb;

  Tone(String rgb) {
    this.rgb = rgb;
  }

  /** The style of a translucent background. */
  public String shade() {
    return "background:rgba(" + rgb + (this == NEUTRAL ? ",0.12);" : ",0.22);");
  }

  String solid() {
    return "rgb(" + rgb + ")";
  }
}
