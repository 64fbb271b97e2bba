package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.picture.Fit;

/** The published Fast Fax figures, on photographs and on another implementation's signal. */
@Tag("slow")
class FastFaxPhotosTest {
  @TempDir static Path folder;

  private static Path photo(String name) {
    return Outside.shared("photos/" + name + "-720x480.png");
  }

  private static Path sent(String name) {
    Path signal = folder.resolve(name + ".wav");
    if (!Files.exists(signal)) {
      Run.ok("encode", photo(name), "-o", signal);
    }
    return signal;
  }

  private static Path through(Path signal, String path) {
    Path received = folder.resolve("received.wav");
    Run.ok("channel -y", signal, path, "-o", received);
    return received;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "parrots||48",
        "bikes||44",
        "parrots|--snr 20|37.5",
        "bikes|--snr 20|33",
        "parrots|--snr 10|32",
        "bikes|--snr 10|26.5",
        "bikes|--snr 3|22",
        "bikes|--clock-error 2000|44",
        "bikes|--drift 100|44",
        "bikes|--invert|44",
        "bikes|--clock-error -2000 --drift -100 --invert|44",
        "bikes|--dropout 12,2|34.5",
        "bikes|--lose 12,0.3 --lose 20,0.00005|40",
        "bikes|--fade 20 --snr 25|28",
        "bikes|--impulses 5|38.5",
        "bikes|--whistle 9000,-10|44",
        "bikes|--co-channel 30|34.5",
        "bikes|--lose 0,10 --snr 3|21.5",
        "parrots|--lose 15.5,100|30"
      })
  void picturesComeThrough(String name, String path, double leastDb) {
    Floor.holds(
        Outside.decodedDb(path == null ? sent(name) : through(sent(name), path), photo(name), ""),
        leastDb);
  }

  @Test
  void anotherImplementationAgrees() {
    Path theirs = Outside.shared("signals/fastfax-bikes.wav");
    Floor.holds(Outside.decodedDb(theirs, photo("bikes"), ""), 44);
    Function<Path, Block> analytic =
        file -> BandFilter.analytic(SampleSource.of(48_000, Outside.samples(file)), 500).readAll();
    Floor.holds(
        Outside.matchDb(
            analytic.apply(theirs).slice(200_000, 1_500_000), analytic.apply(sent("bikes"))),
        58);
  }

  @Test
  void aDropoutIsRecordedWithinALineAndHistoryGrows() {
    Path stored = folder.resolve("dropout.ffx");
    Run.ok("decode", through(sent("bikes"), "--dropout 12,2"), "--contrast 1.1 -o", stored);
    var header = Run.ok("header --json", stored).json();
    assertThat(header.get("Dropouts")).hasSize(1);
    assertThat(header.at("/Dropouts/0/startSeconds").asDouble()).isCloseTo(12, within(0.0648));
    assertThat(header.at("/Dropouts/0/seconds").asDouble()).isCloseTo(2, within(0.0648));
    Run.ok("encode", stored, "-o", folder.resolve("again.wav"));
    assertThat(Run.ok("header --json", folder.resolve("again.wav")).json().get("History").asText())
        .containsSubsequence("Received", "Contrast 1.1", "Retransmitted");
  }

  @Test
  void noiseReductionLeavesACleanPictureAloneAndCanBeSwitchedOff() {
    assertThat(Run.ok("decode -f png -o -", sent("parrots")).out())
        .isEqualTo(Run.ok("decode --no-denoise -f png -o -", sent("parrots")).out());
    Path noisy = through(sent("parrots"), "--snr 10");
    double plain = Outside.decodedDb(noisy, photo("parrots"), "--no-denoise");
    assertThat(plain)
        .isBetween(20.0, 23.0)
        .isGreaterThan(
            Outside.decodedDb(noisy, photo("parrots"), "--no-denoise --detector limiting"));
  }

  @Test
  void theSlowestClockSurvivesAVoiceChannelAndMp3() {
    Outside.needs("sox");
    Run.ok("encode --clock 4.8k", photo("bikes"), "-o", folder.resolve("slow.wav"));
    Outside.sh(
        folder,
        "sox slow.wav voice.wav rate 8000 sinc 250-2900; sox \"$1\" -C 128 fast.mp3",
        sent("bikes"));
    Floor.holds(
        Outside.decodedDb(through(folder.resolve("voice.wav"), "--offset 60"), photo("bikes"), ""),
        44);
    Floor.holds(Outside.decodedDb(folder.resolve("fast.mp3"), photo("bikes"), ""), 34.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "|--fading mid-disturbed --snr 15|32.5",
        "--sideband ssb|--fading mid-moderate --snr 30|36.5",
        "|--tilt -6 --snr 30|42.5",
        "--clock 4.8k -r 8k|--room 0.4,3 --snr 30|40",
        "|--fading mid-quiet --whistle 2500,-10 --snr 30|32"
      })
  void thePathIsUndone(String options, String path, double leastDb) {
    Path signal = folder.resolve("variant.wav");
    Run.ok("encode -y", photo("parrots"), options == null ? "" : options, "-o", signal);
    Floor.holds(Outside.decodedDb(through(signal, path), photo("parrots"), ""), leastDb);
  }

  @Test
  void anotherSimulatorsTwoRaysAreFound() {
    Path signal = Outside.shared("cases/fastfax/two-rays.flac");
    Floor.holds(Outside.decodedDb(signal, photo("parrots"), ""), 39);
    var rays = Run.ok("analyze --json", signal).json().at("/pictures/0/rays");
    assertThat(rays).hasSize(2);
    assertThat(rays.at("/1/delaySeconds").asDouble()).isCloseTo(0.001, within(2e-5));
    assertThat(rays.at("/1/spreadHz").asDouble()).isCloseTo(0.5, within(0.15));
  }

  @ParameterizedTest
  @CsvSource({"three-rays, 3, 0, 36", "echo-and-loss, 2, 1, 35"})
  void anotherSimulatorsRaysAndJumpsAreFound(String name, int rays, int dropouts, double leastDb) {
    Path signal = Outside.shared("cases/fastfax/" + name + ".flac");
    Path got = folder.resolve(name + ".png");
    Run.ok("decode", signal, "-o", got);
    Floor.holds(
        Outside.picture(got)
            .psnrDb(
                Fit.STRETCH.apply(
                    Outside.picture(Outside.shared("photos/parrots-858x528.png")), 320, 216)),
        leastDb);
    var picture = Run.ok("analyze --json", signal).json().at("/pictures/0");
    assertThat(picture.get("rays")).hasSize(rays);
    assertThat(picture.get("dropouts")).hasSize(dropouts);
  }
}
