package org.triscan.picture;

import java.util.ArrayList;
import java.util.List;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;

/**
 * A receiver's picture controls, applied in the order listed.
 *
 * @param brightness added to luma, where white is 1
 * @param contrast gain about mid grey
 * @param color gain of the colour differences
 * @param hueDegrees turn of the colour differences
 * @param gain red, green and blue gain
 * @param bias added to red, green and blue
 * @param gamma above 1 lifts the shadows
 */
public record Adjustments(
    double brightness,
    double contrast,
    double color,
    double hueDegrees,
    List<Double> gain,
    List<Double> bias,
    double gamma) {
  private static final List<Double> UNITY = List.of(1.0, 1.0, 1.0);
  private static final List<Double> ZEROS = List.of(0.0, 0.0, 0.0);

  /** One entry for each control that is not at rest, such as "Contrast 1.2". */
  public List<String> changes() {
    List<String> out = new ArrayList<>();
    note(out, "Brightness", brightness, 0.0);
    note(out, "Contrast", contrast, 1.0);
    note(out, "Color", color, 1.0);
    note(out, "Hue", hueDegrees, 0.0);
    note(out, "RGB gain", gain, UNITY);
    note(out, "RGB bias", bias, ZEROS);
    note(out, "Gamma", gamma, 1.0);
    return out;
  }

  public Picture apply(Picture picture) {
    if (changes().isEmpty()) {
      return picture;
    }
    Picture out = Picture.black(picture.width(), picture.height());
    Complex turn = Complex.unit(hueDegrees / 360).times(color * contrast);
    for (int y = 0; y < out.height(); y++) {
      for (int x = 0; x < out.width(); x++) {
        double[] yuv =
            ColorMatrix.TRUCOLOR.of(
                picture.red()[y][x], picture.green()[y][x], picture.blue()[y][x]);
        Complex chroma = new Complex(yuv[1], yuv[2]).times(turn);
        double[] rgb =
            ColorMatrix.TRUCOLOR.rgb(
                (yuv[0] + brightness - 0.5) * contrast + 0.5, chroma.re(), chroma.im());
        for (int c = 0; c < 3; c++) {
          double value = Floats.clamp(rgb[c] * gain.get(c) + bias.get(c), 0, 1);
          rgb[c] = gamma == 1 ? value : StrictMath.pow(value, 1 / gamma);
        }
        out.set(x, y, rgb);
      }
    }
    return out;
  }

  private static void note(List<String> out, String name, Object value, Object rest) {
    if (!value.equals(rest)) {
      out.add(name + " " + value);
    }
  }
}
