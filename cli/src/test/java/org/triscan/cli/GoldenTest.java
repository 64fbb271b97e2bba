package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.w3c.dom.Element;

/** What a CI job does with {@code analyze}. */
class GoldenTest {
  @TempDir Path folder;

  private Path send(String name, String options) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Run.ok("encode -y", options, "-o", file);
    return file;
  }

  private Path picture(String name, boolean changed) throws IOException {
    Picture picture = TestPattern.HUES.draw(160, 120);
    for (int x = 0; changed && x < 160; x++) {
      picture.set(x, 70, 1, 1, 1);
    }
    return Files.write(folder.resolve(name), PictureType.PNG.encode(picture));
  }

  @ParameterizedTest
  @CsvSource({
    "pad 1s, 1, 0, false",
    "pad 0.25 0.1 vol -0.5, 12000, -6.02, true",
    "vol 0.7 pad 77s rate -v 44100, 77, -3.1, false"
  })
  @Tag("slow")
  void alignmentUndoesWhatSoxDidAndStillSeesOneRow(
      String effects, double delay, double gainDb, boolean inverted) throws IOException {
    Outside.needs("sox");
    Path golden = send("golden.wav", "--size 160x120 " + picture("a.png", false));
    send("changed.wav", "--size 160x120 " + picture("b.png", true));
    Outside.sh(
        folder,
        "sox -D golden.wav same.wav " + effects + "; sox -D changed.wav other.wav " + effects);
    assertThat(Run.in(folder, "analyze", folder.resolve("same.wav"), "--against", golden).status())
        .isOne();
    JsonNode aligned =
        Run.ok("analyze --align --json", folder.resolve("same.wav"), "--against", golden)
            .json()
            .at("/against/aligned");
    assertThat(aligned.get("delaySamples").asDouble()).isCloseTo(delay, within(0.01));
    assertThat(aligned.get("gainDb").asDouble()).isCloseTo(gainDb, within(0.02));
    assertThat(aligned.get("inverted").asBoolean()).isEqualTo(inverted);
    Run other = Run.in(folder, "analyze --align", folder.resolve("other.wav"), "--against", golden);
    assertThat(other.status()).isOne();
    assertThat(other.text()).contains("row 70");
  }

  @Test
  void aSignalIsHeldAgainstItsPicture() throws IOException {
    Path picture = picture("a.png", false);
    Path signal = send("a.wav", "--size 160x120 " + picture);
    Run.ok(
        "analyze --min-psnr 30",
        signal,
        "--against",
        picture,
        "--diff",
        folder.resolve("diff.png"));
    assertThat(Outside.picture(folder.resolve("diff.png")).width()).isGreaterThan(3 * 160);
    assertThat(
            Run.in(folder, "analyze --min-psnr 30", signal, "--against", picture("b.png", true))
                .status())
        .isOne();
    Run.in(folder, "analyze", signal, "--against", picture).failed(2, "--min-psnr");
  }

  @Test
  void foldersNameWhatDiffersInAReport() throws Exception {
    String options = "--pattern bars --size 96x24 --meta title=";
    for (String name :
        List.of(
            "new/same.wav",
            "old/same.wav",
            "new/<extra>.wav",
            "old/sub/missing.wav",
            "old/titled.wav")) {
      send(name, options + "a");
    }
    send("new/titled.wav", options + "<b>");
    Files.writeString(folder.resolve("old/notes.txt"), "x");
    Run run =
        Run.in(
            folder,
            "analyze",
            folder.resolve("new"),
            "--against",
            folder.resolve("old"),
            "--junit",
            folder.resolve("report.xml"),
            "--diff",
            folder + "/diffs/");
    assertThat(run.status()).isOne();
    assertThat(run.text())
        .contains(
            "<extra>.wav is extra",
            "sub/missing.wav is missing",
            "Title is '<b>', not 'a'",
            "1 of 4 files match");
    Element suite =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("report.xml").toFile())
            .getDocumentElement();
    assertThat(List.of(suite.getAttribute("tests"), suite.getAttribute("failures")))
        .containsExactly("4", "3");
    assertThat(folder.resolve("diffs/titled.wav.png")).exists();
  }

  @ParameterizedTest
  @CsvSource({
    "--size 160x120, 12, --clip -3",
    "-m robot24 -r 12k, 12, --clock-error 8000",
    "-m pal --frames 1, 20, --sync-level 70",
    "-m pal-fwvga --signal rf, 20, --clock-error 900"
  })
  void strictFailsAFaultAndNotNoise(String options, int snrDb, String fault) throws IOException {
    Path clean = send("a.wav", "--pattern testcard " + options);
    Path air = folder.resolve("air.wav");
    Run.ok("channel --snr " + snrDb, clean, "-o", air);
    for (Path file : List.of(clean, air)) {
      Run run = Run.in(folder, "analyze --strict", file);
      assertThat(run.status()).as(run.text()).isZero();
    }
    Run.ok("channel -y", fault, clean, "-o", air);
    assertThat(Run.in(folder, "analyze --strict", air).status()).isOne();
  }

  @Test
  void strictFailsAFileThatIsCutAfterItsPicture() throws IOException {
    Path whole = send("a.wav", "--pattern testcard -m bw8 -r 8k --meta callsign=N0CALL");
    byte[] bytes = Files.readAllBytes(whole);
    Path cut = Files.write(folder.resolve("cut.wav"), Arrays.copyOf(bytes, bytes.length - 800));
    Run run = Run.in(folder, "analyze --strict", cut);
    assertThat(run.status()).isOne();
    assertThat(run.text()).contains("a damaged file");
  }

  @Test
  void aligningInventsNoDelayBetweenSignalsThatStartAlike() throws IOException {
    Path golden = send("a.wav", "--pattern testcard -m bw8 -r 8k");
    Path changed = send("b.wav", "--pattern testcard -m bw8 -r 8k --text X --text-place left");
    Run run = Run.in(folder, "analyze --align", changed, "--against", golden);
    assertThat(run.status()).isOne();
    assertThat(run.text()).doesNotContain("VIS", "inverted");
  }
}
