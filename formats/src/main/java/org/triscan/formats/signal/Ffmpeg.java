package org.triscan.formats.signal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Optional;
import org.triscan.dsp.Workers;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.SignalReader;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;

/** Reads other audio formats through the ffmpeg program, where it is on the PATH. */
public final class Ffmpeg {
  /** Thrown by a reader that meets an encoding it lacks. */
  public static final class Needed extends RuntimeException {
    private static final long serialVersionUID = 1;

    Needed(String what) {
      super(what);
    }

    public String what() {
      return String.valueOf(getMessage());
    }
  }

  private Ffmpeg() {}

  public static TriscanException missing(String what) {
    return TriscanException.file(
            "is " + what + "; convert it with 'ffmpeg -i INPUT -vn OUTPUT.wav'")
        .with(Remedy.DESCRIBE_SAMPLES);
  }

  public static Recording read(Input input, String what) {
    Optional<Path> path =
        input.path().filter(file -> file.getFileSystem().equals(FileSystems.getDefault()));
    // The prefix keeps a name from being taken for an option or a URL, and the whitelist keeps a
    // playlist off the network.
    String source = path.map(file -> "file:" + file.toAbsolutePath()).orElse("pipe:0");
    Process process;
    try {
      process =
          new ProcessBuilder(
                  "ffmpeg",
                  "-nostdin",
                  "-v",
                  "quiet",
                  "-protocol_whitelist",
                  "file,pipe",
                  "-i",
                  source,
                  "-vn",
                  "-c:a",
                  "pcm_f32le",
                  "-f",
                  "wav",
                  "pipe:1")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException absent) {
      throw missing(what + ", and ffmpeg is not on the PATH");
    }
    input.<AutoCloseable>owning(process::destroy);
    if (path.isEmpty()) {
      feed(input.stream(), process.getOutputStream());
    }
    Input converted = input.owning(Input.of(process.getInputStream(), "converted"));
    if (converted.content() != Content.WAV) {
      throw TriscanException.file("is not a signal: neither triscan nor ffmpeg finds audio in it")
          .with(Remedy.DESCRIBE_SAMPLES);
    }
    return SignalReader.open(converted);
  }

  private static void feed(InputStream from, OutputStream to) {
    Workers.daemon(
            () -> {
              try (to) {
                from.transferTo(to);
              } catch (IOException stopped) {
                // ffmpeg has ended, and what it wrote tells the reader how that went.
              }
            },
            "triscan-ffmpeg")
        .start();
  }
}
