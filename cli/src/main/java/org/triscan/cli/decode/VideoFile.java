package org.triscan.cli.decode;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.triscan.cli.run.Context;
import org.triscan.formats.Output;
import org.triscan.formats.signal.FfmpegOutput;
import org.triscan.formats.video.VideoFormat;
import org.triscan.formats.video.Y4mWriter;
import org.triscan.picture.Clip;
import org.triscan.signal.Text;

/**
 * One video that is being written: as y4m, or through ffmpeg. Its format is that of its first
 * picture, and what later departs from that is told.
 */
final class VideoFile implements AutoCloseable {
  private final String name;
  private final Context context;
  private final VideoOptions options;
  private final Output output;
  private final Optional<FfmpegOutput> converter;
  private final Set<String> said = new HashSet<>();
  private VideoFormat format;
  private byte[] before = new byte[0];

  VideoFile(
      String name, String extension, VideoFormat first, VideoOptions options, Context context) {
    this.name = name;
    this.context = context;
    this.options = options;
    format =
        switch (options.fieldOrder) {
          case AUTO -> first;
          case TOP -> first.with(Clip.Scanning.TOP_FIRST);
          case BOTTOM -> first.with(Clip.Scanning.BOTTOM_FIRST);
          case PROGRESSIVE -> first.with(Clip.Scanning.PROGRESSIVE);
        };
    converter =
        FfmpegOutput.isVideo(extension)
            ? Optional.of(
                FfmpegOutput.video(
                    extension,
                    Objects.requireNonNullElse(options.codec, FfmpegOutput.Codec.H264),
                    format))
            : Optional.empty();
    output = context.create(name);
    frames().write(Y4mWriter.header(format));
  }

  VideoFormat format() {
    return format;
  }

  private Output frames() {
    return converter.map(FfmpegOutput::input).orElse(output);
  }

  /** Takes the format that a later picture would have had by itself. */
  void compare(VideoFormat later) {
    if (Math.abs(later.framesPerSecond() / format.framesPerSecond() - 1) > 1e-4) {
      warn(
          "the frame rate changes to "
              + Text.number(later.framesPerSecond(), 3)
              + ", and the file stays at "
              + Text.number(format.framesPerSecond(), 3)
              + "; cut the parts out with -ss and -t");
    }
    if (later.pixelAspect() != format.pixelAspect()) {
      warn(
          "the picture's shape changes, and the file keeps the first; cut the parts out with -ss and -t");
    }
    if (options.fieldOrder == VideoOptions.FieldOrder.AUTO
        && format.scanning() == Clip.Scanning.PROGRESSIVE
        && later.scanning() != Clip.Scanning.PROGRESSIVE) {
      if (converter.isEmpty() && output.isFile()) {
        format = format.with(later.scanning());
      } else {
        warn(
            "it is marked progressive, and later frames prove interlaced; decode again with --field-order top");
      }
    }
  }

  private void warn(String text) {
    if (said.add(text)) {
      context.messages().warn(name + ": " + text);
    }
  }

  /** Takes a frame of y4m, whose top field is the earlier. */
  void write(byte[] frame) {
    if (format.scanning() != Clip.Scanning.BOTTOM_FIRST) {
      frames().write(frame);
      return;
    }
    // For the bottom field to come first, it must be paired with the next frame's top one.
    if (before.length > 0) {
      frames().write(Y4mWriter.withTopField(before, frame, format));
    }
    before = frame;
  }

  void finish(Optional<Path> sound) {
    frames().write(before);
    if (converter.isPresent()) {
      converter.get().finish(output, sound);
    } else {
      output.rewriteStart(Y4mWriter.header(format));
      output.commit();
    }
  }

  @Override
  public void close() {
    output.close();
    converter.ifPresent(FfmpegOutput::close);
  }
}
