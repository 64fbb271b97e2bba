package org.triscan.formats.signal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Workers;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.io.Shutdown;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;

/** Reads other formats through the ffmpeg program, where it is on the PATH. */
public final class Ffmpeg {
  /** Thrown by a reader that meets an encoding it lacks. */
  public static final class Needed extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Needed(String what) {
      super(what);
    }

    public String what() {
      return String.valueOf(getMessage());
    }
  }

  private Ffmpeg() {}

  public static TriscanException missing(String what) {
    return TriscanException.file(
            "is "
                + what
                + ", and ffmpeg is not on the PATH; convert it with 'ffmpeg -i INPUT -vn OUTPUT.wav'")
        .with(Remedy.DESCRIBE_SAMPLES);
  }

  /** An input's sound, from its start. Without ffmpeg it throws {@code refusal}. */
  public static Recording sound(Input input, TriscanException refusal) {
    try {
      return Wav.read(wav(input, refusal));
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }

  public static Input wav(Input input, TriscanException refusal) {
    Input converted = convert(input, refusal, "-vn", "-c:a", "pcm_f32le", "-f", "wav");
    if (converted.content() != Content.WAV) {
      throw TriscanException.file("is not a signal: neither triscan nor ffmpeg finds audio in it")
          .with(Remedy.DESCRIBE_SAMPLES);
    }
    return converted;
  }

  /** An input's video, as y4m. */
  public static Input video(Input input) {
    String problem = "is not a picture or video that triscan reads";
    Input converted =
        convert(
            input,
            TriscanException.file(
                problem
                    + ", and ffmpeg is not on the PATH; use PNG, JPEG, WebP, TIFF, BMP, GIF, .ffx or y4m"),
            "-an",
            "-sn",
            "-pix_fmt",
            "yuv444p",
            "-f",
            "yuv4mpegpipe");
    if (converted.content() != Content.Y4M) {
      throw TriscanException.file(problem + ", nor one that ffmpeg does");
    }
    return converted;
  }

  /**
   * What ffmpeg makes of an input with these options. If it stops early, that is the input's
   * failure.
   */
  private static Input convert(Input input, TriscanException refusal, String... options) {
    Input whole = input.rewound().orElseThrow(() -> refusal);
    Optional<Path> path =
        whole
            .path()
            .filter(
                file ->
                    file.getFileSystem().equals(FileSystems.getDefault())
                        && FileNames.isPlain(file))
            .or(() -> needsSeeking(whole) ? Optional.of(spooled(whole)) : Optional.empty());
    // The prefix keeps a name from being taken for an option or a URL, and the whitelist keeps a
    // playlist off the network.
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-protocol_whitelist",
                "file,pipe",
                "-i",
                path.map(file -> "file:" + file.toAbsolutePath()).orElse("pipe:0")));
    arguments.addAll(List.of(options));
    arguments.add("pipe:1");
    FfmpegProcess process = input.owning(FfmpegProcess.start(arguments).orElseThrow(() -> refusal));
    if (path.isEmpty()) {
      feed(whole.stream(), process.in());
    }
    return input.owning(
        Input.of(
            new FilterInputStream(process.out()) {
              private boolean started;
              private boolean ended;

              @Override
              public int read(byte[] buffer, int at, int count) throws IOException {
                int got = in.read(buffer, at, count);
                if (got < 0 && started && !ended && !Shutdown.hasBegun()) {
                  boolean succeeded = process.succeeded();
                  if (!succeeded) {
                    input.fail(
                        "could be read only in part: ffmpeg stopped with '"
                            + process.complaint()
                            + "'");
                  } else if (!process.complaint().isEmpty()) {
                    input.warn("ffmpeg says '" + process.complaint() + "'");
                  }
                }
                started |= got > 0;
                ended = got < 0;
                return got;
              }
            },
            "converted"));
  }

  /** An MP4 file whose index follows its samples. */
  private static boolean needsSeeking(Input input) {
    String head = new String(input.peek(1 << 12), ISO_8859_1);
    return head.startsWith("ftyp", 4) && !head.contains("moov");
  }

  private static Path spooled(Input input) {
    try {
      Path copy = Files.createTempFile("triscan", "");
      copy.toFile().deleteOnExit();
      input.<AutoCloseable>owning(() -> Files.delete(copy));
      try (OutputStream out = Files.newOutputStream(copy)) {
        input.stream().transferTo(out);
      }
      return copy;
    } catch (IOException e) {
      throw TriscanException.file(
          "has its index last, and cannot be copied to a temporary file; give it as a file", e);
    }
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
