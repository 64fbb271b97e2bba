package org.triscan.signal;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Capitals, digits and marks as straight strokes, so that they are drawn alike on every machine.
 */
final class StrokeFont {
  static final int WIDTH = 4;
  static final int HEIGHT = 6;

  /**
   * A letter, and then its strokes. Each pair of digits is a point: across from the left, and down
   * from the top.
   */
  private static final String GLYPHS =
      """
    A 0602204246 0444;B 003041423303 3344453606 0006;C 4130100105163645;D 00304145360600;E 40000646 0333
    F 400006 0333;G 41301001051636454323;H 0006 4046 0343;I 1030 2026 1636;J 2040 4536160504 4045
    K 0006 401346 0313;L 000646;M 0600234046;N 06004640;O 103041453616050110;P 06003041423303
    Q 103041453616050110 2446;R 06003041423303 2346;S 413010010213334445361605;T 0040 2026;U 000516364540
    V 002640;W 0016233640;X 0046 4006;Y 002340 2326;Z 00400646
    0 103041453616050110 3214;1 112026 1636;2 01103041420646;3 01103041423323 334445361605;4 3630030444
    5 400002324345361605;6 30100105163645443303;7 004016;8 133342413010010213 1304051636454433;9 16364541301001021343
    / 4006;- 1333;+ 0343 2125;= 0242 0444;_ 0646;. 2626;, 2516;: 2222 2525;! 2023 2626;? 011030414223 2626
    ' 2021;" 1011 3031;( 30111536;) 10313516;< 410345;> 014305;* 2125 0244 4204;# 1016 3036 0242 0444
    % 4006 0000 4646;& 46110110212204051626 2644;@ 34142232344441301001051636;° 1020211110""";

  private static final Map<Character, List<String>> STROKES =
      Stream.of(GLYPHS.split("[;\\n]", -1))
          .collect(
              Collectors.toMap(
                  glyph -> glyph.charAt(0), glyph -> List.of(glyph.substring(2).split(" ", -1))));

  private StrokeFont() {}

  /** A text as the font can write it: in capitals, and without accents. */
  static String spelt(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "")
        .toUpperCase(Locale.ROOT)
        .replace('Ø', '0');
  }

  static boolean has(int letter) {
    return letter == ' ' || (letter < 256 && STROKES.containsKey((char) letter));
  }

  /** How far a point lies from a letter's strokes. */
  static double distance(char letter, double x, double y) {
    double least = Double.MAX_VALUE;
    for (String stroke : STROKES.getOrDefault(letter, List.of())) {
      for (int at = 0; at + 4 <= stroke.length(); at += 2) {
        double fromX = x - (stroke.charAt(at) - '0');
        double fromY = y - (stroke.charAt(at + 1) - '0');
        double runX = stroke.charAt(at + 2) - stroke.charAt(at);
        double runY = stroke.charAt(at + 3) - stroke.charAt(at + 1);
        double along =
            Floats.clamp(
                (fromX * runX + fromY * runY) / Math.max(1, runX * runX + runY * runY), 0, 1);
        least =
            Math.min(
                least, Stats.square(fromX - along * runX) + Stats.square(fromY - along * runY));
      }
    }
    return Math.sqrt(least);
  }
}
