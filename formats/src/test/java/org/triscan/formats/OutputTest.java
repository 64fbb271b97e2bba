package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.triscan.signal.Remedy;

class OutputTest {
  private static List<String> beside(Path file) throws IOException {
    try (Stream<Path> all = Files.list(file.toAbsolutePath().getParent())) {
      return all.map(path -> path.getFileName().toString()).toList();
    }
  }

  @Test
  void aFileAppearsWholeOrNotAtAll() throws IOException {
    Path old = Bytes.file("old", "before");
    try (Output output = Output.to(old, true)) {
      output.write(Bytes.of("dropped"));
    }
    assertThat(Files.readString(old)).isEqualTo("before");
    try (Output output = Output.to(old.resolveSibling("new"), false)) {
      output.write(Bytes.of("....tail"));
      output.rewriteStart(Bytes.of("head"));
      assertThat(beside(old)).doesNotContain("new");
      output.commit();
    }
    assertThat(Files.readString(old.resolveSibling("new"))).isEqualTo("headtail");
    assertThat(beside(old)).containsExactlyInAnyOrder("old", "new");
  }

  @Test
  void replacingGoesThroughALinkAndKeepsPermissions() throws IOException {
    try (var files =
        Jimfs.newFileSystem(Configuration.unix().toBuilder().setAttributeViews("posix").build())) {
      Path real = Files.writeString(files.getPath("real"), "before");
      Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-------"));
      try (Output output = Output.to(Files.createSymbolicLink(files.getPath("link"), real), true)) {
        output.write(Bytes.of("after"));
        output.commit();
      }
      assertThat(Files.readString(real)).isEqualTo("after");
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void aPathThatCannotBeWrittenIsRefusedAtOnce() throws IOException {
    Path file = Bytes.file("a", "").toAbsolutePath();
    Path dangling =
        Files.createSymbolicLink(file.resolveSibling("link"), file.resolveSibling("gone"));
    assertThatThrownBy(() -> Output.check(file, false))
        .hasFieldOrPropertyWithValue("remedy", Remedy.REPLACE);
    assertThatThrownBy(() -> Output.check(dangling, false)).hasMessageContaining("it exists");
    assertThatThrownBy(() -> Output.check(file.getParent(), true))
        .hasMessageContaining("is a folder");
    assertThatThrownBy(() -> Output.check(file.resolveSibling("no/b"), true))
        .hasMessageContaining("folder does not exist");
  }

  @Test
  void aFailedWriteNamesTheOutputAndTheCause() {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("no space");
          }
        };
    assertThatThrownBy(() -> Output.to(full, "out").write(new byte[1]))
        .hasMessage("cannot write out: no space");
  }
}
