package org.triscan.fastfax.receive.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.triscan.dsp.math.Trig;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;

class RowReaderTest {
  @Test
  void eachPixelIsReadAtItsMiddle() {
    FastFax format = FastFax.DEFAULT;
    int start = 100;
    double ticksPerPixel = (double) format.lumaCycles() * Layout.TICKS / format.width();
    float[] video = new float[(2 * start + format.lumaCycles()) * Layout.TICKS];
    for (int tick = 0; tick < video.length; tick++) {
      video[tick] = (float) Trig.sin((tick + 0.5 - start * Layout.TICKS) / ticksPerPixel / 12);
    }
    float[] row = new RowReader(format, format.lumaCycles()).read(video, start);
    for (int x = 30; x < format.width() - 30; x++) {
      assertThat((double) row[x]).isCloseTo(Trig.sin((x + 0.5) / 12), within(0.004));
    }
  }
}
