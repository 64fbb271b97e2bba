package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StationTest {
  @TempDir Path folder;

  private List<String> files() throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .map(path -> folder.relativize(path).toString())
          .sorted()
          .toList();
    }
  }

  @Test
  void aRestartLosesNothingAndTheGalleryIsMadeAgainFromThePictures() throws IOException {
    byte[] air = Run.ok("encode -m bw8 -r 8000 --pattern bars --meta callsign=../X -o -").out();
    for (int run = 0; run < 2; run++) {
      Run.in(
              folder,
              air,
              Map.of("SOURCE_DATE_EPOCH", "1749291300"),
              "decode -y - -o",
              folder.resolve("rx/{date}/{time}-{mode}-{callsign}.png"))
          .succeeded();
    }
    assertThat(files())
        .containsExactly(
            "rx/2025-06-07/101500-bw8-___X-2.png", "rx/2025-06-07/101500-bw8-___X.png");
    Run.ok("decode -R", folder.resolve("rx"), "--gallery", folder.resolve("a.html"));
    assertThat(
            Files.readString(folder.resolve("a.html"))
                .lines()
                .filter(line -> line.startsWith("<figure")))
        .hasSize(2)
        .allMatch(
            line ->
                line.contains("2025-06-07 10:15:00 UTC")
                    && line.contains("../X")
                    && line.contains("<dt>Quality"));
    Run.in(folder, air, Map.of(), "decode - -o", folder.resolve(files().get(1)))
        .failed(3, "{date}-{time}");
  }

  @Test
  void aCommandGetsEachFileAndItsFailureIsOnlyReported() {
    Outside.needs("sh");
    Run.ok("encode -m bw8 -r 8000 --pattern bars -o", folder.resolve("a.wav"));
    Run run =
        Run.ok(
            "decode -i",
            folder.resolve("a.wav"),
            folder.resolve("a b;.png"),
            List.of("--exec", "sh -c 'test -s \"$0\" && echo got $1; exit 7' {} {mode}"));
    assertThat(run.err()).contains("got bw8", "failed with status 7");
    assertThat(run.text()).isEmpty();
  }

  @Test
  void combiningNamesTheInputThatShowsAnotherPicture() {
    for (String name : List.of("bars", "zoneplate")) {
      Run.ok(
          "encode -m bw8 -r 8000 --text DE --pattern", name, "-o", folder.resolve(name + ".wav"));
    }
    Run run =
        Run.ok(
            "decode --combine --json",
            folder.resolve("zoneplate.wav"),
            folder.resolve("bars.wav"),
            folder.resolve("bars.wav"),
            "-o",
            folder.resolve("a.png"));
    assertThat(run.text()).hasLineCount(1).contains("combined from 2");
    assertThat(run.err()).contains("zoneplate.wav: its bw8 picture", "left out");
  }

  @Test
  void encodeReportsWhatItMade() {
    assertThat(
            Run.ok(
                    "encode --json -m wefax288 --lpm 240 -r 6000 --pattern bars -o",
                    folder.resolve("a.wav"))
                .text())
        .contains(
            "\"mode\":\"wefax288\",\"width\":905,\"height\":600",
            "\"samples\":1200000,\"seconds\":200");
  }
}
