package org.triscan.formats.signal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.dsp.Workers;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.io.Shutdown;
import org.triscan.formats.video.VideoFacts;
import org.triscan.signal.Remedy;
import org.triscan.signal.Text;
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

  private static final String UNKNOWN_FORMAT =
      "(file|pipe):.*: Invalid data found when processing input";

  private static final int PROBED_BYTES = 1 << 19;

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

  /** What an input's video states of itself. Of a pipe only the start is looked at. */
  public static VideoFacts facts(Input input) {
    Optional<Path> path = input.path().filter(Ffmpeg::isNameable);
    Optional<FfmpegProcess> probe =
        FfmpegProcess.probe(
            Stream.concat(source(path), Stream.of("-show_streams", "-of", "json")).toList());
    if (probe.isEmpty()) {
      return VideoFacts.UNKNOWN;
    }
    try (FfmpegProcess process = probe.get()) {
      if (path.isEmpty()) {
        feed(new ByteArrayInputStream(input.peek(PROBED_BYTES)), process.in());
      }
      return VideoFacts.parse(
          new String(process.out().readNBytes(PROBED_BYTES), StandardCharsets.UTF_8));
    } catch (IOException | TriscanException unreadable) {
      // ffmpeg is tried next, and gives the reason.
      return VideoFacts.UNKNOWN;
    }
  }

  public static Input video(Input input) {
    return video(input, VideoFacts.UNKNOWN);
  }

  /**
   * An input's video, as y4m in studio range. Its first frame stands for any time before it starts.
   */
  public static Input video(Input input, VideoFacts facts) {
    String problem = "is not a picture or video that triscan reads";
    Input converted =
        convert(
            input,
            TriscanException.file(
                problem
                    + ", and ffmpeg is not on the PATH; use PNG, JPEG, WebP, TIFF, BMP, GIF, .ffx or y4m"),
            "-map",
            "0:v:0",
            "-vf",
            "setpts=PTS-STARTPTS,scale=out_range=tv:interl=-1:flags=bicubic+accurate_rnd+full_chroma_int,tpad=start_mode=clone:start_duration="
                + Text.number(facts.videoSeconds(), 6),
            "-color_range",
            "tv",
            "-pix_fmt",
            facts.deep() ? "yuv444p16le" : "yuv444p",
            "-strict",
            "-1",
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
            .filter(Ffmpeg::isNameable)
            .or(() -> needsSeeking(whole) ? Optional.of(spooled(whole)) : Optional.empty());
    List<String> arguments = new ArrayList<>(source(path).toList());
    arguments.addAll(List.of(options));
    arguments.add("pipe:1");
    FfmpegProcess process = input.owning(FfmpegProcess.start(arguments).orElseThrow(() -> refusal));
    if (path.isEmpty()) {
      feed(whole.stream(), process.in());
    }
    Input converted =
        input.owning(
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
                                + process.reason()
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
    // Of a file in no format that it knows, ffmpeg has nothing to say that would help.
    if (converted.content() == Content.EMPTY
        && !process.succeeded()
        && !process.complaint().matches(UNKNOWN_FORMAT)) {
      throw TriscanException.file(
          "ffmpeg cannot read it: " + process.reason().replaceFirst("^(file|pipe):.*: ", ""));
    }
    return converted;
  }

  private static boolean isNameable(Path file) {
    return file.getFileSystem().equals(FileSystems.getDefault()) && FileNames.isPlain(file);
  }

  /**
   * The prefix keeps a name from being taken for an option or a URL, and the whitelist keeps a
   * playlist off the network.
   */
  private static Stream<String> source(Optional<Path> path) {
    return Stream.of(
        "-protocol_whitelist",
        "file,pipe",
        "-i",
        path.map(file -> "file:" + file.toAbsolutePath()).orElse("pipe:0"));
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
