package org.triscan.formats.signal;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.formats.Output;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.Shutdown;
import org.triscan.formats.video.VideoFormat;
import org.triscan.picture.Clip;
import org.triscan.signal.TriscanException;

/**
 * Writes a compressed format through ffmpeg. It works in a temporary folder, so the user's file
 * name never reaches it, and the output still appears whole or not at all.
 */
public final class FfmpegOutput implements AutoCloseable {
  /** The options for each extension. They keep more of the band than a listener needs. */
  private static final Map<String, String> SOUND =
      Map.of(
          "mp3",
          "-c:a libmp3lame -b:a 320k -f mp3",
          "ogg",
          "-c:a libvorbis -q:a 10 -f ogg",
          "opus",
          "-c:a libopus -b:a 192k -f opus",
          "m4a",
          "-c:a aac -b:a 256k -f ipod",
          "mp4",
          "-c:a aac -b:a 256k -f mp4",
          "mkv",
          "-c:a flac -f matroska");

  private static final Map<String, String> VIDEO = Map.of("mp4", "mp4", "mkv", "matroska");

  /** How pictures are compressed. */
  public enum Codec {
    H264,
    FFV1
  }

  private final String extension;
  private final Path folder;
  private final FfmpegProcess process;
  private final Output input;

  private FfmpegOutput(String extension, String options) {
    this.extension = extension;
    folder = temporaryFolder();
    List.of(file("first"), file("second")).forEach(path -> path.toFile().deleteOnExit());
    process = start(words(options + " -bitexact"), "first");
    input =
        Output.to(
            new FilterOutputStream(process.in()) {
              @Override
              public void write(byte[] bytes, int at, int count) {
                try {
                  out.write(bytes, at, count);
                  out.flush();
                } catch (IOException stopped) {
                  requireSuccess(process);
                }
              }

              @Override
              public void flush() {}
            },
            "ffmpeg");
  }

  /** A new folder, which goes at the process's end if it is empty then. */
  public static Path temporaryFolder() {
    try {
      Path made = Files.createTempDirectory("triscan");
      made.toFile().deleteOnExit();
      return made;
    } catch (IOException e) {
      throw Failures.writing("a temporary folder", e);
    }
  }

  public static boolean isSound(String extension) {
    return SOUND.containsKey(extension);
  }

  public static boolean isVideo(String extension) {
    return VIDEO.containsKey(extension);
  }

  /** Takes WAV. */
  public static FfmpegOutput sound(String extension) {
    return new FfmpegOutput(extension, "-f wav -i pipe:0 " + SOUND.get(extension));
  }

  /** Takes y4m in a format. */
  public static FfmpegOutput video(String extension, Codec codec, VideoFormat format) {
    boolean interlaced = format.scanning() != Clip.Scanning.PROGRESSIVE;
    String depth = format.depth() > 8 ? "10le" : "";
    // Players want H.264 in 4:2:0, and that wants an even size. Each frame of FFV1 stands alone and
    // has checksums.
    String pictures =
        codec == Codec.FFV1
            ? "-c:v ffv1 -level 3 -g 1 -slicecrc 1 -pix_fmt yuv444p" + depth
            : "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=interl=-1 -pix_fmt yuv420p"
                + depth
                + " -crf 16"
                + (interlaced ? " -flags +ildct+ilme" : "")
                + (format.scanning() == Clip.Scanning.BOTTOM_FIRST ? " -x264-params bff=1" : "");
    return new FfmpegOutput(
        extension,
        "-f yuv4mpegpipe -i pipe:0 "
            + pictures
            + " -color_range tv -colorspace "
            + format.colourName()
            + " -color_primaries "
            + format.colourName()
            + " -color_trc bt709 -f "
            + VIDEO.get(extension));
  }

  public Output input() {
    return input;
  }

  public void finish(Output target) {
    finish(target, Optional.empty());
  }

  /** Writes and commits the result, with a WAV file as a video's sound. */
  public void finish(Output target, Optional<Path> soundFile) {
    try {
      process.in().close();
    } catch (IOException stopped) {
      // Its exit status tells why.
    }
    requireSuccess(process);
    boolean sound = soundFile.isPresent();
    if (sound) {
      List<String> arguments =
          new ArrayList<>(
              List.of("-i", "file:" + file("first"), "-i", "file:" + soundFile.orElseThrow()));
      arguments.addAll(words("-c:v copy -bitexact " + SOUND.get(extension)));
      try (FfmpegProcess joiner = start(arguments, "second")) {
        requireSuccess(joiner);
      }
    }
    try (InputStream in = Files.newInputStream(file(sound ? "second" : "first"))) {
      for (byte[] part = in.readNBytes(1 << 20); part.length > 0; part = in.readNBytes(1 << 20)) {
        target.write(part);
      }
    } catch (IOException e) {
      throw Failures.reading(e);
    }
    target.commit();
  }

  private static List<String> words(String options) {
    return List.of(options.split(" ", -1));
  }

  private Path file(String name) {
    return folder.resolve(name);
  }

  private FfmpegProcess start(List<String> arguments, String result) {
    return FfmpegProcess.start(
            Stream.concat(arguments.stream(), Stream.of("file:" + file(result))).toList())
        .orElseThrow(
            () ->
                TriscanException.file(
                    "."
                        + extension
                        + " is written by ffmpeg, which is not on the PATH; install it, or write .wav, .flac or .y4m"));
  }

  /** At Ctrl-C ffmpeg gets the signal too, and closes its file properly. */
  private void requireSuccess(FfmpegProcess ffmpeg) {
    // It can fail to write a file's end, and still exit with 0.
    if ((!ffmpeg.succeeded() || !ffmpeg.complaint().isEmpty()) && !Shutdown.hasBegun()) {
      throw TriscanException.file("ffmpeg could not write ." + extension + ": " + ffmpeg.reason());
    }
  }

  @Override
  public void close() {
    process.close();
    List.of(file("first"), file("second"), folder).forEach(Shutdown::discard);
  }
}
