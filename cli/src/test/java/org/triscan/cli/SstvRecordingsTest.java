package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Modes;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Fit;
import org.triscan.sstv.SstvMode;

/** Classic SSTV on signals that others made. */
@Tag("slow")
class SstvRecordingsTest {
  @TempDir Path folder;

  @Test
  void theTableMatchesTheSpec() throws IOException {
    List<String> rows = Files.readAllLines(Outside.shared("spec/classic-modes.tsv"));
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split("\t", -1);
      SstvMode mode = (SstvMode) Modes.named(cells[0]);
      assertThat(List.of(mode.visWord() & 0x7F, mode.width(), mode.height(), mode.lines()))
          .isEqualTo(Stream.of(cells).skip(1).limit(4).map(Integer::valueOf).toList());
      assertThat(1000 * mode.lineSeconds())
          .isCloseTo(Double.parseDouble(cells[7]), withinPercentage(1e-4));
      assertThat(Stats.values(mode.line(), part -> 1000 * part.seconds()))
          .containsExactly(
              Stream.of(cells[6].split(", ", -1))
                  .mapToDouble(part -> Double.parseDouble(part.substring(part.lastIndexOf(' '))))
                  .toArray(),
              within(1e-4));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "martin1||50",
        "martin1|--snr 20|37",
        "martin1|--snr 10|32",
        "martin1|--snr 5|29.5",
        "martin1|--snr -6|23",
        "martin1|--snr -9|21",
        "pd120||40",
        "pd120|--snr 20|32",
        "pd120|--snr 10|28",
        "pd120|--snr 5|25.5",
        "martin1|--snr 15 --offset 250 --clock-error 1500|34",
        "martin1|--snr 15 --offset -250 --dropout 0,1.9|34",
        "martin1|--lose 30,0.1 --lose 50,0.002 --lose 70,0.3|30.5",
        "martin1|--snr 20 --fading mid-moderate|25"
      })
  void pysstvComesThrough(String mode, String path, double leastDb) {
    Path signal = Outside.shared("signals/pysstv-" + mode + ".flac");
    if (path != null) {
      Run.ok("channel", signal, path, "-o", folder.resolve("received.wav"));
    }
    Path photo =
        Outside.shared(
            mode.equals("pd120") ? "photos/parrots-640x496.png" : "photos/parrots-320x256.png");
    Floor.holds(
        Outside.decodedDb(path == null ? signal : folder.resolve("received.wav"), photo, ""),
        leastDb);
  }

  /** Seen small, so that noise does not count, each picture must be the other decoder's. */
  @ParameterizedTest
  @CsvSource({
    "hf-martin1-neon-cq.wav, martin1, PD1EW, 28",
        "hf-martin2-field-fading.wav, martin2, OZ1LHS, 21",
        "hf-martin2-night-sky-mistuned.wav, martin2, , 38.5",
        "hf-pd50-flowers.wav, pd50, IU0SCE, 14",
    "hf-robot72-cut-short.wav, robot72, , 20.5",
        "hf-two-pictures-scottie2-robot36.wav, scottie2 robot36, DL1RI, 20",
        "iss-pd120-2020-good.wav, pd120, , 42", "iss-pd120-2024-very-noisy.wav, pd120, , 13",
    "syn-robot36-flag.wav, robot36, PU7MCV, 33", "syn-robot72-panel.wav, robot72, , 36",
        "syn-pd90-robot-card.wav, pd90, , 27", "syn-pd120-spacecomms.mp3, pd120, , 44",
    "syn-sc2-120-robot-card.wav, sc2-120, , 35", "syn-mr73-panel-extended-vis.wav, mr73, , 19"
  })
  void everyRecordingGivesItsPictures(String name, String modes, String callSign, double leastDb) {
    Run run =
        Run.ok(
            "decode --json", Outside.shared("recordings/" + name), "-o", folder.resolve("got.png"));
    assertThat(run.text().lines().map(line -> line.replaceAll(".*\"mode\":\"([^\"]*)\".*", "$1")))
        .containsExactly(modes.split(" ", -1));
    assertThat(run.json().at("/header/CallSign").asText())
        .isEqualTo(callSign == null ? "" : callSign);
    Path peer =
        Outside.shared(
            "recordings/peer/"
                + name.replaceFirst("\\.\\w+$", ".jpg")
                    .replace("mr73-panel-extended-vis", "robot72-panel"));
    Floor.holds(
        Fit.STRETCH
            .apply(Outside.picture(folder.resolve("got.png")), 32, 24)
            .psnrDb(Fit.STRETCH.apply(Outside.picture(peer), 32, 24)),
        leastDb);
  }

  @Test
  void linesThatInterferenceBuriedAreListed() {
    Run run =
        Run.ok(
            "decode --json",
            Outside.shared("recordings/hf-two-pictures-scottie2-robot36.wav"),
            "-o",
            folder.resolve("got.png"));
    assertThat(run.json().get("dropouts").findValuesAsText("firstRow")).contains("213");
  }

  @Test
  void speechAndMusicGiveNoPicture() {
    Outside.needs("espeak-ng", "sox");
    Outside.sh(
        folder,
        "espeak-ng -w speech.wav -f \"$1\"; sox speech.wav talk.wav trim 0 180;"
            + " sox -n -r 22050 -c 1 music.wav synth 0.5 pluck C4 pluck E5 pluck D6 remix - gain -6 repeat 120",
        Outside.ROOT.resolve("LICENSE"));
    Run.in(folder, "decode --json", folder.resolve("talk.wav")).failed(4, "no picture");
    Run.in(folder, "decode --json", folder.resolve("music.wav")).failed(4, "no picture");
  }
}
