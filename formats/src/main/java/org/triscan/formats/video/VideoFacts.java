package org.triscan.formats.video;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.triscan.color.ColorMatrix;
import org.triscan.formats.text.Json;
import org.triscan.picture.Clip;

/**
 * What a video file states of itself, as ffprobe reports it.
 *
 * @param matrix that of the YCbCr which ffmpeg gives for it
 * @param deep whether it has more than eight bits, or is RGB, so that eight bits of YCbCr would
 *     round it
 * @param videoSeconds how long after the file's first stream the picture starts
 * @param soundSeconds the same for its sound, if it has any
 */
public record VideoFacts(
    Optional<ColorMatrix> matrix,
    Clip.Scanning scanning,
    boolean deep,
    double videoSeconds,
    OptionalDouble soundSeconds) {
  public static final VideoFacts UNKNOWN =
      new VideoFacts(Optional.empty(), Clip.Scanning.PROGRESSIVE, false, 0, OptionalDouble.empty());

  /** Streams that start further apart than this have clocks that are not one. */
  private static final double FURTHEST_SECONDS = 600;

  /** A matrix by ffmpeg's name for it. */
  public static Optional<ColorMatrix> matrixNamed(String name) {
    return Optional.ofNullable(
        switch (name.toLowerCase(Locale.ROOT)) {
          case "bt709" -> ColorMatrix.BT709;
          case "bt601", "bt470bg", "smpte170m" -> ColorMatrix.BT601;
          case "fcc" -> ycbcr(0.30, 0.11);
          case "smpte240m" -> ycbcr(0.212, 0.087);
          case "bt2020nc", "bt2020c" -> ycbcr(0.2627, 0.0593);
          default -> null;
        });
  }

  private static ColorMatrix ycbcr(double kr, double kb) {
    return new ColorMatrix(kr, kb, 0.5 / (1 - kb), 0.5 / (1 - kr));
  }

  /** From the output of {@code ffprobe -show_streams -of json}. */
  public static VideoFacts parse(String json) {
    List<?> streams =
        Json.parseObject(json).get("streams") instanceof List<?> list ? list : List.of();
    Optional<Map<?, ?>> found = first(streams, "video");
    if (found.isEmpty()) {
      return UNKNOWN;
    }
    Map<?, ?> video = found.get();
    String pixels = String.valueOf(video.get("pix_fmt"));
    boolean rgb = pixels.matches(".*(rgb|bgr|gbr|pal8).*");
    String order = String.valueOf(video.get("field_order"));
    OptionalDouble lead =
        first(streams, "audio").stream()
            .mapToDouble(sound -> start(sound) - start(video))
            .map(seconds -> Math.abs(seconds) < FURTHEST_SECONDS ? seconds : 0)
            .findFirst();
    return new VideoFacts(
        rgb
            ? Optional.of(ColorMatrix.BT601)
            : matrixNamed(String.valueOf(video.get("color_space"))),
        order.matches("t[tb]")
            ? Clip.Scanning.TOP_FIRST
            : order.matches("b[tb]") ? Clip.Scanning.BOTTOM_FIRST : Clip.Scanning.PROGRESSIVE,
        rgb || pixels.matches(".*\\d[lb]e"),
        Math.max(0, -lead.orElse(0)),
        lead.stream().map(seconds -> Math.max(0, seconds)).findFirst());
  }

  private static Optional<Map<?, ?>> first(List<?> streams, String kind) {
    for (Object item : streams) {
      if (item instanceof Map<?, ?> stream && kind.equals(stream.get("codec_type"))) {
        return Optional.of(stream);
      }
    }
    return Optional.empty();
  }

  private static double start(Map<?, ?> stream) {
    return stream.get("start_time") instanceof String text && text.matches("-?\\d+(\\.\\d+)?")
        ? Double.parseDouble(text)
        : 0;
  }
}
