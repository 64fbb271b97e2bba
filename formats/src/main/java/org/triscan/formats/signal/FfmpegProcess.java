package org.triscan.formats.signal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.triscan.dsp.Workers;

/** A running ffmpeg, with the first thing that it complained of. */
final class FfmpegProcess implements AutoCloseable {
  private static final int COMPLAINT_BYTES = 300;

  private final Process process;
  private final CompletableFuture<String> complaint = new CompletableFuture<>();

  private FfmpegProcess(Process process) {
    this.process = process;
    Workers.daemon(this::listen, "triscan-ffmpeg-errors").start();
  }

  /** Nothing, if there is no such program. */
  static Optional<FfmpegProcess> start(List<String> arguments) {
    return start(List.of("ffmpeg", "-nostdin"), arguments);
  }

  static Optional<FfmpegProcess> probe(List<String> arguments) {
    return start(List.of("ffprobe"), arguments);
  }

  private static Optional<FfmpegProcess> start(List<String> program, List<String> arguments) {
    try {
      return Optional.of(
          new FfmpegProcess(
              new ProcessBuilder(
                      Stream.of(program, List.of("-v", "error"), arguments)
                          .flatMap(List::stream)
                          .toList())
                  .start()));
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  private void listen() {
    try (InputStream errors = process.getErrorStream()) {
      complaint.complete(
          new String(errors.readNBytes(COMPLAINT_BYTES), UTF_8)
              .lines()
              .filter(line -> !line.isBlank())
              .findFirst()
              .orElse("")
              .replaceFirst("^\\[[^]]*] ", ""));
      errors.transferTo(OutputStream.nullOutputStream());
    } catch (IOException stopped) {
      complaint.complete("");
    }
  }

  OutputStream in() {
    return process.getOutputStream();
  }

  InputStream out() {
    return process.getInputStream();
  }

  /** Waits for its end. */
  boolean succeeded() {
    return process.onExit().join().exitValue() == 0;
  }

  /** Why it failed, in its own words if it had any. */
  String reason() {
    return complaint().isEmpty()
        ? "it ended with status "
            + process.onExit().join().exitValue()
            + " and no word, as when the disk is full"
        : complaint();
  }

  /** Once it has ended. */
  String complaint() {
    return complaint.join();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
