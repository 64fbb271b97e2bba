package org.triscan.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;
import org.triscan.formats.Input;
import org.triscan.formats.SignalReader;
import org.triscan.formats.SignalType;
import org.triscan.formats.signal.RawName;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;

/** Television as real equipment gives it. */
class TvCasesTest {
  @TempDir Path folder;

  private Path file(String name) {
    return folder.resolve(name);
  }

  /** The largest error of the coloured bars at the top of a picture, out of 255. */
  private static double barsError(Picture picture, double level) {
    double worst = 0;
    for (int bar = 1; bar < 8; bar++) {
      for (int plane = 0; plane < 3; plane++) {
        double mean = 0;
        for (int y = 40; y < 80; y++) {
          mean +=
              Floats.mean(
                      picture.planes().get(plane)[y],
                      (int) ((bar + 0.3) * picture.width() / 8),
                      (int) ((bar + 0.7) * picture.width() / 8))
                  / 40;
        }
        worst = Math.max(worst, 255 * Math.abs(mean - level * TestPattern.bar(bar)[plane]));
      }
    }
    return worst;
  }

  private JsonNode decodeOne(Path signal, String options) {
    Run run = Run.ok("decode -y --json", options, signal, "-o", file("got.bmp"));
    assertThat(run.text()).hasLineCount(1);
    return run.json();
  }

  @ParameterizedTest
  @CsvSource({
    "fm_ntsc.cs8, 16M, ntsc, 5",
    "pal_6M.cu8, 6M, pal, 5",
    "dsb_8M.cs8, 8M, ntsc, 15",
    "carrier_hum_1k.cs8, 10M, pal, 5",
    "carrier_linewidth_100.cs8, 10M, pal, 5",
    "vcr_worn.u8, 13.5M, ntsc, 10",
    "wow_800ppm.u8, 13.5M, ntsc, 5",
    "ghost.u8, 13.5M, pal, 10",
    "short_sync.u8, 13.5M, pal, 15",
    "colourstripe.u8, 13.5M, ntsc, 5",
    "secam_3_frames.u8, 13.5M, secam, 2",
    "secam_order_flip.u8, 13.5M, secam, 2",
    "secam_field_id_only.u8, 13.5M, secam, 5",
    "ntsc443.u8, 13.5M, ntsc-443, 5",
    "cxadc.flac, , ntsc, 5",
    "cx_28msps.u8, , ntsc, 5",
    "ntsc.tbc, , ntsc, 5"
  })
  @Tag("slow")
  void signalsThatOthersMadeGiveTheirBars(String name, String rate, String mode, double mostError) {
    assertThat(
            decodeOne(
                    Outside.shared("cases/tv/" + name), rate == null ? "" : "--input-rate " + rate)
                .get("mode")
                .asText())
        .isEqualTo(mode);
    assertThat(barsError(Outside.picture(file("got.bmp")), 0.75)).isLessThan(mostError);
  }

  @ParameterizedTest
  @CsvSource({
    "pal-fwvga, , --dropout 0.005:0.002",
    "pal, --signal rf --frames 3, --lose 0.05:0.0011 --offset 31k",
    "ntsc, , --tape --wow 500",
    "secam-7mhz, , --echo 0.012:-0.3",
    "secam, --signal rf --frames 2, --hum 500",
    "pal-n, --frames 2, --sync-level 65",
    "secam-7mhz, --signal fm, --invert --snr 33 --seed 93",
    "ntsc, --signal fm, --invert --offset 800k --capture 12M --snr 25"
  })
  void faultsLeaveOneStillWithItsColours(String mode, String options, String path) {
    Run.ok("encode --pattern bars -m", mode, options == null ? "" : options, "-o", file("a.wav"));
    Run.ok("channel", path, file("a.wav"), "-o", file("air.wav"));
    assertThat(decodeOne(file("air.wav"), "").get("mode").asText()).isEqualTo(mode);
    assertThat(barsError(Outside.picture(file("got.bmp")), 1)).isLessThan(20);
  }

  @Test
  void anRtlSdrGivesAGreyStaircase() {
    Run.ok("encode --pattern bars -m pal --signal rf --frames 2 -o", file("a.wav"));
    Run.ok(
        "channel --offset -500k --capture 2.4M --snr 30", file("a.wav"), "-o", file("a_2400k.cu8"));
    decodeOne(file("a_2400k.cu8"), "");
    float[] row = Outside.picture(file("got.bmp")).green()[100];
    for (int bar = 0; bar < 8; bar++) {
      double[] rgb = TestPattern.bar(bar);
      assertThat(Floats.mean(row, 96 * bar + 30, 96 * bar + 66))
          .isCloseTo(ColorMatrix.YUV.luma(rgb[0], rgb[1], rgb[2]), within(0.08));
    }
  }

  @ParameterizedTest
  @CsvSource({"pal-fm, pal, 20000000", "ntsc-fm, ntsc, 20000000"})
  @Tag("slow")
  void hacktvsFmIsFound(String theirs, String ours, int rateHz) {
    Outside.needs("hacktv");
    Outside.sh(
        folder,
        "timeout -s KILL 60 hacktv -m $1 -s $2 -t int16 -o file:- test 2>/dev/null | head -c $(($2 * 4 * 9 / 100)) >a.cs16",
        theirs,
        rateHz);
    JsonNode found =
        Run.ok("decode --json --input-rate " + rateHz, file("a.cs16"), "-o", file("got.bmp"))
            .json();
    assertThat(found.get("mode").asText()).isEqualTo(ours);
    assertThat(found.get("extras").toString()).contains("FM video");
    int yellow = Outside.picture(file("got.bmp")).rgb(found.get("width").asInt() * 3 / 16, 200);
    assertThat((yellow >> 16) - (yellow & 0xFF)).isCloseTo(191, within(40));
  }

  /** CCIR 405 leaves 11 dB less of 8 MHz a volt at the lowest frequencies. */
  @Test
  void ourFmPutsTheSyncTipWhereTheRecommendationSays() {
    Run.ok("encode --pattern bars -m pal --signal fm --frames 1 -o", file("a.wav"));
    Block z = Outside.samples(file("a.wav"));
    DoubleUnaryOperator hz =
        microseconds ->
            Complex.correlation(
                        z,
                        10 * 1280 + (int) (20 * microseconds) + 1,
                        z,
                        10 * 1280 + (int) (20 * microseconds),
                        10)
                    .turns()
                * 20e6;
    assertThat(hz.applyAsDouble(30) - hz.applyAsDouble(3))
        .isCloseTo(0.3 * 8e6 * Math.pow(10, -11 / 20.0), within(15e3));
  }

  @Test
  void anOscilloscopesExportAndAVagueNameAreRead() throws IOException {
    Run.ok("encode --pattern bars -m ntsc --frames 1 -o", file("a.wav"));
    float[] samples = Outside.samples(file("a.wav")).re();
    Files.write(
        file("scope.csv"),
        Stream.concat(
                Stream.of("Time;Channel A", "(us);(mV)", ""),
                IntStream.range(0, samples.length)
                    .mapToObj(
                        i ->
                            ((float) (i / 13.5) + ";" + Math.round(2000 * samples[i]))
                                .replace('.', ',')))
            .toList());
    assertThat(decodeOne(file("scope.csv"), "").get("clockErrorPpm").asDouble())
        .isCloseTo(0, within(5.0));
    assertThat(RawName.of("drone_10msps_cf32.iq"))
        .isEqualTo(
            new RawName(
                Optional.of(SignalType.CF32),
                true,
                OptionalDouble.of(10e6),
                OptionalDouble.empty(),
                Optional.empty()));
  }

  @Test
  void eachFieldOfInterlacedVideoIsSentAtItsOwnTime() throws IOException {
    for (String order : List.of("t", "b")) {
      ByteArrayOutputStream video = new ByteArrayOutputStream();
      video.writeBytes(
          ("YUV4MPEG2 W8 H576 F25:1 I" + order + " Cmono\nFRAME\n").getBytes(US_ASCII));
      IntStream.range(0, 8 * 576).forEach(i -> video.write(i / 8 % 2 == 0 ? 235 : 16));
      float[] sent =
          SignalReader.open(
                  Input.of(
                      new ByteArrayInputStream(
                          Run.in(
                                  folder,
                                  video.toByteArray(),
                                  Map.of(),
                                  "encode - -m pal --fit stretch -o -")
                              .succeeded()
                              .out()),
                      ""))
              .samples()
              .readAll()
              .re();
      assertThat((double) sent[100 * 1024 + 500])
          .isCloseTo(order.equals("t") ? 0.35 : 0, within(0.01));
    }
  }

  @Test
  @Tag("slow")
  void motionBetweenFieldsIsFoundOrStated() {
    Path signal = Outside.shared("cases/tv/pal_field_motion.u8");
    assertThat(Run.ok("decode --input-rate 13.5M -f y4m -o -", signal).text())
        .startsWith("YUV4MPEG2 W768 H576 F25:1 It A1:1");
    assertThat(Run.ok("decode --input-rate 13.5M --motion fields -f y4m -o -", signal).text())
        .startsWith("YUV4MPEG2 W768 H576 F50:1 Ip A1:1");
    assertThat(Run.ok("decode --input-rate 13.5M --motion frames -f y4m -o -", signal).text())
        .startsWith("YUV4MPEG2 W768 H576 F25:1 It");
  }

  @Test
  void eachTransmissionsFileIsWritten() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (String text : List.of("first", "second", "second")) {
      Files.writeString(file("sent.txt"), text);
      Run.ok(
          "encode -y --pattern bars -m pal-fwvga --signal rf --frames 2 -r 14M --data",
          file("sent.txt"),
          "-o",
          file("part.cs8"));
      joined.write(Files.readAllBytes(file("part.cs8")));
    }
    Files.write(file("all.cs8"), joined.toByteArray());
    Run.ok(
        "decode --input-rate 14M",
        file("all.cs8"),
        "-o",
        file("got.bmp"),
        "--data",
        file("got.txt"));
    assertThat(file("got.txt")).hasContent("first");
    assertThat(file("got-2.txt")).hasContent("second");
    assertThat(file("got-3.txt")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"pal, 93", "pal-60, 85", "ntsc, 92"})
  void squashedSyncsLeaveThePictureAsItWas(String mode, int syncPercent) {
    Run.ok("encode --pattern testcard --frames 2 -m", mode, "-o", file("a.wav"));
    decodeOne(file("a.wav"), "");
    Picture whole = Outside.picture(file("got.bmp"));
    Run.ok("channel --sync-level " + syncPercent, file("a.wav"), "-o", file("air.wav"));
    decodeOne(file("air.wav"), "");
    assertThat(Outside.picture(file("got.bmp")).psnrDb(whole)).isGreaterThan(40);
  }
}
