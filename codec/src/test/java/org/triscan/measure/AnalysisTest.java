package org.triscan.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.triscan.Decoder;
import org.triscan.Waves;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.picture.Picture;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Mode;
import org.triscan.signal.Reception;
import org.triscan.signal.Timeline;
import org.triscan.signal.Trace;

class AnalysisTest {
  /** A mode that fills 100 to 1000 Hz above its carrier. */
  private record Upper(
      String name,
      String description,
      int width,
      int height,
      double seconds,
      Mode.Band channel,
      ColorMatrix matrix)
      implements Mode {}

  /**
   * A tone, with a spur at 3500 Hz, as if a receiver had found a picture on a carrier at 2000 Hz.
   */
  private static Analysis of(double hz, float spur) {
    Block signal = Waves.scaled(Waves.tone(8000, true, hz / 8000), 0.5);
    Blocks.addScaled(signal, Waves.tone(8000, true, 3500 / 8000.0), 0.5f * spur);
    Survey survey = new Survey(SignalFormat.iq(8000));
    survey.watch(SampleSource.of(8000, signal)).readAll();
    Mode mode = new Upper("upper", "", 1, 1, 1, new Mode.Band(100, 1000), ColorMatrix.YUV);
    Measurements measured =
        new Measurements(
            0.2,
            0.9,
            90,
            0,
            2000,
            List.of(),
            seconds -> Timeline.Place.of("luma"),
            new Trace("", 0, List.of(), List.of()));
    Reception found =
        new Reception(
            mode,
            Picture.black(1, 1),
            Header.EMPTY,
            true,
            List.of(),
            measured,
            List.of(),
            List.of());
    return new Analysis(survey, Optional.of(found), List.of(found));
  }

  @Test
  void theMaskFollowsTheSideband() {
    assertThat(of(2500, 0).mask()).hasValue(new Mode.Band(2100, 3000));
    assertThat(of(1500, 0).mask()).hasValue(new Mode.Band(1000, 1900));
  }

  @Test
  void aSpurFailsOnlyAboveTheMask() {
    assertThat(of(2500, 0.001f).outsideSpec()).isEmpty();
    Analysis loud = of(2500, 0.01f);
    assertThat(loud.outsideSpec()).containsExactly("power outside the channel");
    assertThat(loud.readings().get(1).measured()).isCloseTo(-40, within(0.1));
    assertThat(loud.readings().get(1).most()).isCloseTo(-50, within(0.1));
  }

  @Test
  void placesLieOnlyWithinAPicture() {
    Analysis analysis = of(2500, 0);
    assertThat(analysis.kind()).isEqualTo("IQ");
    assertThat(analysis.place(0.5)).hasValue(Timeline.Place.of("luma"));
    assertThat(analysis.place(0.1)).isEmpty();
    assertThat(analysis.place(1)).isEmpty();
  }

  @Test
  void aSignalWithoutAPictureIsStillSurveyedToItsEnd() {
    Analysis analysis =
        Analysis.of(SampleSource.of(8000, Waves.tone(4000, false, 0.25)), new Decoder());
    assertThat(analysis.survey().seconds()).isEqualTo(0.5);
    assertThat(analysis.kind()).isEqualTo("real");
    assertThat(analysis.outsideSpec()).containsExactly("no known mode", "clipped samples");
  }
}
