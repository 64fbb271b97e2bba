package org.triscan.tv;

import java.util.List;
import org.triscan.Decoder;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Reception;
import org.triscan.tv.rf.Extra;
import org.triscan.tv.send.Programme;
import org.triscan.tv.send.TvTransmitter;

/** Short television signals for tests. */
public final class Tv {
  private Tv() {}

  public static Block send(TvMode mode, Rows picture, int frames, boolean rf, Extra... extras) {
    int[] left = {frames};
    TvTransmitter transmitter = new TvTransmitter(mode, Workers.NONE);
    return transmitter
        .send(
            new Programme(
                Programme.still(picture, mode, () -> left[0]-- > 0), false, List.of(extras)),
            new SignalFormat(transmitter.nativeRateHz(), rf))
        .readAll();
  }

  public static Picture bars(TvMode mode) {
    return TestPattern.BARS.draw(mode.width(), mode.height());
  }

  public static Picture scene(TvMode mode) {
    return Signals.scene(mode.width(), mode.height());
  }

  public static List<Reception> receive(double rateHz, Block signal) {
    return new Decoder().decode(SampleSource.of(rateHz, signal)).toList();
  }
}
