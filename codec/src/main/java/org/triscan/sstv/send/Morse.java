package org.triscan.sstv.send;

import java.util.List;
import java.util.Locale;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.signal.TriscanException;

/** A call sign in International Morse (ITU-R M.1677), as a keyed tone. */
final class Morse {
  private static final double TONE_HZ = 800;

  /** 20 words a minute, the fastest that some licences allow for an automatic ID. */
  private static final double DOT_SECONDS = 0.06;

  private static final double PAUSE_SECONDS = 0.5;
  private static final double EDGE_SECONDS = 0.005;
  private static final String CHARACTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/-.?";
  private static final List<String> CODES =
      List.of(
          (".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - ..- ...- .-- -..- -.-- --.. "
                  + "----- .---- ..--- ...-- ....- ..... -.... --... ---.. ----. -..-. -....- .-.-.- ..--..")
              .split(" ", -1));

  private Morse() {}

  /** The ID with a pause before it. */
  static Block keyed(String callSign, SignalFormat format, double level) {
    StringBuilder units = new StringBuilder();
    for (char c : callSign.toUpperCase(Locale.ROOT).toCharArray()) {
      TriscanException.require(
          c == ' ' || CHARACTERS.indexOf(c) >= 0,
          "a Morse ID holds letters, digits and / - . ?, so it cannot carry '" + callSign + "'");
      units.append(
          c == ' '
              ? "0000"
              : CODES.get(CHARACTERS.indexOf(c)).replace(".", "10").replace("-", "1110") + "00");
    }
    float[] key =
        new float[(int) ((PAUSE_SECONDS + units.length() * DOT_SECONDS) * format.rateHz())];
    for (int i = (int) Math.ceil(PAUSE_SECONDS * format.rateHz()); i < key.length; i++) {
      key[i] =
          units.charAt(
                      Floats.clamp(
                          (int) ((i / format.rateHz() - PAUSE_SECONDS) / DOT_SECONDS),
                          0,
                          units.length() - 1))
                  == '1'
              ? (float) level
              : 0;
    }
    // Hard keying would click far beyond the channel.
    Block tone =
        Blocks.smoothed(
            Block.iq(key, new float[key.length]), (int) (EDGE_SECONDS * format.rateHz() / 4));
    Mixer.rotate(tone, 0, TONE_HZ / format.rateHz());
    return format.complex() ? tone : Block.real(tone.re());
  }
}
