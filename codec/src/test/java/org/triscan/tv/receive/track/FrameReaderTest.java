package org.triscan.tv.receive.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Recycler;
import org.triscan.tv.Tv;
import org.triscan.tv.TvMode;
import org.triscan.tv.send.TvTransmitter;

/** The tracker on a signal whose clock, polarity and first sample are planted. */
class FrameReaderTest {
  @ParameterizedTest
  @CsvSource({"pal, 0, 1", "pal, 0.004, -1", "ntsc, -0.01, 1"})
  void everyLineStartsWhereItWasSent(String name, double clockError, int polarity) {
    TvMode mode = (TvMode) Modes.named(name);
    double nativeHz = new TvTransmitter(mode, Workers.NONE).nativeRateHz();
    double lineSamples = nativeHz / mode.raster().lineHz();
    int cut = 123_457;
    Block sent = Tv.send(mode, Tv.bars(mode), 3, false);
    Block video = Signals.noisy(sent.slice(cut, sent.length() - cut), 0.005, 1);
    video.scale(polarity);
    double rateHz = nativeHz * (1 + clockError);

    RasterFinder.Found found =
        RasterFinder.find(video, rateHz, List.of(mode.raster())).orElseThrow();
    assertThat(found.polarity()).isEqualTo(polarity);
    assertThat(found.lineSeconds() * rateHz).isCloseTo(lineSamples, within(0.02));

    FrameReader reader = new FrameReader(SampleSource.of(rateHz, video), found, new Recycler());
    assertThat(reader.next().orElseThrow().present()[50]).isFalse();
    RawFrame second = reader.next().orElseThrow();
    for (int line = 0; line < mode.raster().lines(); line++) {
      assertThat(second.origin() + second.starts()[line] + cut)
          .isCloseTo((mode.raster().lines() + line) * lineSamples, within(2.0));
    }
  }
}
