package org.triscan.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.formats.Input;
import org.triscan.formats.picture.PictureReader;

/** No file is misread, and nothing is lost in silence. */
class SafeFilesTest {
  @TempDir Path folder;

  private Path file(String name) {
    return folder.resolve(name);
  }

  private byte[] wav() {
    return Run.ok("encode -m bw8 -r 8k --pattern bars -o -").out();
  }

  @ParameterizedTest
  @CsvSource({
    "tail-lost.ogg, 1",
    "chained.ogg, 2",
    "mono-then-stereo.mp3, 2",
    "two-recordings.sigmf, 2",
    "stale-size.wav, 2",
    "kiwi.wav, 1",
    "chunks.sigmf-meta, 1",
    "96k.ogg, 1",
    "six-channels.ogg, 1",
    "big-tag.ogg, 1",
    "u32.sigmf-meta, 1",
    "rifx-extensible.wav, 1",
    "escape.flac, 1"
  })
  @Tag("slow")
  void othersFilesAreReadWholeWithoutAWarning(String name, int pictures) {
    Run run = Run.ok("decode --json", Outside.shared("cases/files/" + name));
    assertThat(run.text().lines())
        .hasSize(pictures)
        .allMatch(line -> line.contains("\"complete\":true,\"dropouts\":[]"));
    assertThat(run.err()).doesNotContain("warning");
  }

  @ParameterizedTest
  @CsvSource({
    "associated-alpha.tif, 128",
    "linear-gamma.png, 127",
    "grey4-trns.png, 0",
    "bigtiff.tif, 0"
  })
  @Tag("slow")
  void picturesKeepTheirLevels(String name, int green) {
    assertThat(Outside.picture(Outside.shared("cases/files/" + name)).rgb(0, 0) >> 8 & 0xFF)
        .isCloseTo(green, within(1));
  }

  @Test
  void aStaleSizeIsReadPastAndATrailingChunkIsNot() throws IOException {
    byte[] whole = wav();
    byte[] stale = whole.clone();
    ByteBuffer.wrap(stale).order(ByteOrder.LITTLE_ENDIAN).putInt(40, 4000);
    byte[] tagged = Arrays.copyOf(whole, whole.length + 2008);
    ByteBuffer.wrap(tagged)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(40, whole.length - 44)
        .put(whole.length, "LIST".getBytes(US_ASCII))
        .putInt(whole.length + 4, 2000);
    for (byte[] bytes : List.of(stale, tagged)) {
      assertThat(Outside.samples(Files.write(file("a.wav"), bytes)).length())
          .isEqualTo((whole.length - 44) / 2);
    }
  }

  @Test
  @Tag("slow")
  void aPipedMp4WithItsIndexLastIsRead() throws IOException {
    Outside.needs("ffmpeg");
    Run.ok("encode -m bw8 --pattern bars -o", file("a.m4a"));
    assertThat(
            Run.in(folder, Files.readAllBytes(file("a.m4a")), Map.of(), "decode - --json")
                .succeeded()
                .text())
        .contains("bw8");
  }

  @Test
  @Tag("slow")
  void namesInABatchNeverCollide() throws IOException {
    Files.createDirectories(file("in"));
    Run.ok("encode -m bw8 -r 8k --pattern bars -o", file("in/a-2.wav"));
    Outside.sh(folder, "cat in/a-2.wav in/a-2.wav >in/a.wav");
    Run.ok("decode -y", file("in"), "-o", folder + "/out/");
    try (Stream<Path> files = Files.list(file("out"))) {
      assertThat(files).hasSize(3);
    }
  }

  @Test
  @Tag("slow")
  void replacingKeepsPermissionsAndADeviceGetsNoSiblings() throws IOException {
    Files.createFile(
        file("a.png"),
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    Run.in(folder, wav(), Map.of(), "decode - -y -o", file("a.png")).succeeded();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file("a.png"))))
        .isEqualTo("rw-------");
    Run.ok("encode -m bw8 -r 8k --pattern bars -o", file("a.wav"));
    Outside.sh(folder, "cat a.wav a.wav >two.wav; ln -s /dev/null null");
    assertThat(Run.ok("decode --json", file("two.wav"), "-o", file("null")).text()).hasLineCount(2);
    assertThat(file("null-2")).doesNotExist();
  }

  @Test
  void aHugePictureIsRefusedFromItsFirstBytes() {
    ByteBuffer head =
        ByteBuffer.allocate(54)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("BM".getBytes(US_ASCII))
            .putInt(432_000_054)
            .putInt(0)
            .putInt(54)
            .putInt(40)
            .putInt(12_000)
            .putInt(12_000)
            .putShort((short) 1)
            .putShort((short) 24);
    long[] given = {0};
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 0;
          }

          @Override
          public int read(byte[] buffer, int at, int count) {
            given[0] += count;
            return count;
          }
        };
    assertThatThrownBy(
            () ->
                PictureReader.read(
                    Input.of(
                        new SequenceInputStream(new ByteArrayInputStream(head.array()), endless),
                        "")))
        .hasMessageContaining("12000x12000");
    assertThat(given[0]).isLessThan(4_000_000);
  }

  @Test
  void aCommentDoesNotJoinTheCallSignAndATitleKeepsItsHash() throws IOException {
    Files.writeString(file("meta"), "callsign=N0CALL  # checked\ntitle=Photo #3\n");
    assertThat(Run.ok("encode --pattern bars --meta-file", file("meta"), "-o", file("a.ffx")).err())
        .contains("line 2");
    assertThat(Run.ok("header --json", file("a.ffx")).text())
        .contains("\"N0CALL\"", "\"Photo #3\"");
  }
}
