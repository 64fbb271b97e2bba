package org.triscan.formats.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.triscan.formats.Bytes;

class IoTest {
  @Test
  void failuresAreInUsersWords() {
    assertThat(Failures.reading(new EOFException())).hasMessageStartingWith("is cut short");
    assertThat(Failures.reading(new AccessDeniedException("a")))
        .hasMessage("cannot be read: permission denied");
    assertThat(Failures.reading(new FileSystemException("a", null, "too many links")))
        .hasMessage("cannot be read: too many links");
    assertThat(Failures.writing("b", new IOException())).hasMessage("cannot write b: IOException");
    assertThat(Failures.writing("b", new IOException()).remedy()).isEmpty();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aNameInALegacyEncodingKeepsItsBytes(@TempDir Path folder) throws IOException {
    String name = "caf" + (char) 0xDCE9 + "+.wav";
    Path path = FileNames.path(folder.getFileSystem(), folder + "/" + name);
    assumeFalse(FileNames.isPlain(path), "this locale has a character for every byte");
    assertThat(path.toUri().getRawPath()).endsWith("/caf%E9+.wav");
    assertThat(FileNames.last(path)).isEqualTo(name);
    assertThat(FileNames.text(path)).isEqualTo(folder + "/" + name);
    assertThat(FileNames.text(FileNames.path(folder.getFileSystem(), name))).isEqualTo(name);

    Files.createFile(path);
    assertThat(FileNames.last(FileNames.path(folder.getFileSystem(), path.toString())))
        .isEqualTo(name);
  }

  @Test
  void aLiveStreamGivesAllThatCameBeforeItsFailure() throws IOException {
    InputStream closed = InputStream.nullInputStream();
    closed.close();
    try (InputStream live =
        new LiveStream(
            new SequenceInputStream(new ByteArrayInputStream(Bytes.hex("f00102")), closed))) {
      assertThat(live.read()).isEqualTo(0xF0);
      assertThat(live.readNBytes(2)).containsExactly(1, 2);
      assertThatThrownBy(live::read).isInstanceOf(IOException.class);
    }
    try (InputStream live = new LiveStream(InputStream.nullInputStream())) {
      assertThat(live.read()).isEqualTo(-1);
    }
  }

  /** The hook can run only as a process ends, so this is one. */
  static final class Interrupted {
    private Interrupted() {}

    public static void main(String[] arguments) throws IOException {
      Path folder = Path.of(arguments[0]);
      Shutdown.create(folder.resolve("abandoned")).orElseThrow().close();
      Shutdown.create(folder.resolve("draft")).orElseThrow().close();
      try (Shutdown.Hold unused = Shutdown.hold()) {
        new Thread(() -> Runtime.getRuntime().exit(0)).start();
        while (!Shutdown.hasBegun()) {
          Thread.onSpinWait();
        }
        Files.move(folder.resolve("draft"), folder.resolve("finished"));
      }
    }
  }

  @Test
  void atShutdownHeldWorkFinishesAndThenDraftsAreDeleted(@TempDir Path folder) throws Exception {
    String classes =
        Path.of(Shutdown.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            + File.pathSeparator
            + Path.of(IoTest.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classes,
                Interrupted.class.getName(),
                folder.toString())
            .start();
    assertThat(process.waitFor()).isZero();
    assertThat(folder.toFile().list()).containsExactly("finished");
  }
}
