package org.triscan.cli.decode;

import org.jspecify.annotations.Nullable;
import org.triscan.formats.signal.FfmpegOutput;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Option;

/** The options that say how video is written. */
final class VideoOptions {
  enum FieldOrder {
    AUTO,
    TOP,
    BOTTOM,
    PROGRESSIVE
  }

  @Option(
      names = "--codec",
      order = 210,
      paramLabel = "NAME",
      description = "mp4 and mkv: h264 (default), or for mkv the lossless ffv1.")
  FfmpegOutput.@Nullable Codec codec;

  @Option(
      names = "--depth",
      order = 211,
      paramLabel = "BITS",
      description = "Video's bits a sample: 8 (default) or 10.")
  int depth = 8;

  @Option(
      names = "--field-order",
      order = 212,
      paramLabel = "ORDER",
      description =
          "Video: auto (default), progressive, or the field that comes first: top or bottom.")
  FieldOrder fieldOrder = FieldOrder.AUTO;

  /** Refuses what a format cannot hold. */
  void check(String format) {
    TriscanException.require(depth == 8 || depth == 10, "--depth is 8 or 10, not " + depth);
    TriscanException.require(
        PictureSink.isVideo(format)
            || (codec == null && depth == 8 && fieldOrder == FieldOrder.AUTO),
        "--codec, --depth and --field-order are for video; write .mkv, .mp4 or .y4m");
    TriscanException.require(
        codec == null || FfmpegOutput.isVideo(format),
        "y4m is not compressed; leave out --codec, or write .mkv");
    TriscanException.require(
        codec != FfmpegOutput.Codec.FFV1 || format.equals("mkv"),
        "only .mkv holds ffv1; write that");
  }
}
