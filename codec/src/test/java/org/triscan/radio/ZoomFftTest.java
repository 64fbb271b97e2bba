package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;

class ZoomFftTest {
  private static final int SIZE = 8192;

  /** A burst, so that the window's ends are silent. */
  private static Block tone(double bin) {
    Block z = Block.allocate(SIZE, true);
    float[] hann = Spectrum.hann(SIZE);
    for (int i = 0; i < SIZE; i++) {
      Complex.unit(bin * i / SIZE + 0.1).times(hann[i]).store(z, i);
    }
    return z;
  }

  private static Complex at(ZoomFft.Slice slice, int bin) {
    return new Complex(slice.pairs()[slice.at(bin)], slice.pairs()[slice.at(bin) + 1]);
  }

  @Property(seed = "1", tries = 30)
  void itsBinsAreThoseOfTheWholeTransform(
      @ForAll @IntRange(min = -3900, max = 3900) int bin,
      @ForAll @IntRange(min = 1, max = 4) int octaves,
      @ForAll @IntRange(min = -60, max = 60) int offset) {
    ZoomFft zoom = new ZoomFft(SIZE, 1 << octaves);
    int centre = bin + offset;
    assertThat(zoom.covers(centre, bin, 10)).isTrue();
    assertThat(at(zoom.of(tone(bin), centre), bin).minus(Complex.unit(0.1).times(SIZE / 2.0)).abs())
        .isLessThan(1e-4 * SIZE);
  }

  @Example
  void anAliasAtTheEdgeIs48DbDown() {
    ZoomFft zoom = new ZoomFft(SIZE, 8);
    assertThat(zoom.covers(0, 255, 0)).isTrue();
    assertThat(
            Stats.db(
                at(zoom.of(tone(255 - SIZE / 8.0), 0), 255).power() / Stats.square(SIZE / 2.0)))
        .isLessThan(-47);
  }
}
