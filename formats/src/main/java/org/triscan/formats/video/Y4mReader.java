package org.triscan.formats.video;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.dsp.math.Floats;
import org.triscan.formats.Input;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.SizeLimit;
import org.triscan.picture.Clip;
import org.triscan.picture.Rows;
import org.triscan.signal.TriscanException;

/** Reads YUV4MPEG2 video a frame at a time. */
public final class Y4mReader {
  private static final int MAX_LINE = 1024;
  private static final int LARGEST_TRUSTED_BYTES = 1 << 23;
  private static final Pattern LAYOUT =
      Pattern.compile("(420|422|444|411|mono)(?:jpeg|mpeg2|paldv|p?(9|10|12|14|16))?");

  private final InputStream in;
  private final int width;
  private final int height;
  private final double framesPerSecond;
  private final Clip.Scanning scanning;

  private final Y4mFrame.Layout layout;
  private final Deque<byte[]> spare = new ArrayDeque<>();
  private boolean cutShort;

  public Y4mReader(Input input) {
    this(input, VideoFacts.UNKNOWN);
  }

  /** For a stream that ffmpeg made of a file, with what that file states. */
  public Y4mReader(Input input, VideoFacts stated) {
    in = input.stream();
    Map<Character, String> tags = new HashMap<>();
    String header = line().orElse("");
    for (String tag : header.split(" ", -1)) {
      if (tag.length() > 1) {
        tags.putIfAbsent(tag.charAt(0), tag.substring(1));
      }
    }
    String[] rate = tags.getOrDefault('F', "0:0").split(":", -1);
    try {
      SizeLimit.check(
          Long.parseLong(tags.getOrDefault('W', "")), Long.parseLong(tags.getOrDefault('H', "")));
      width = Integer.parseInt(tags.getOrDefault('W', ""));
      height = Integer.parseInt(tags.getOrDefault('H', ""));
      framesPerSecond = (double) Long.parseLong(rate[0]) / Long.parseLong(rate[rate.length - 1]);
    } catch (NumberFormatException e) {
      throw TriscanException.file(
          "has a damaged y4m header; write it again with 'ffmpeg -f yuv4mpegpipe'", e);
    }
    Matcher kind = LAYOUT.matcher(tags.getOrDefault('C', "420"));
    if (!kind.matches()) {
      throw TriscanException.file(
          "is y4m in a pixel format that triscan does not read; add '-pix_fmt yuv444p' to ffmpeg");
    }

    scanning =
        Map.of("t", Clip.Scanning.TOP_FIRST, "b", Clip.Scanning.BOTTOM_FIRST)
            .getOrDefault(tags.getOrDefault('I', "p"), stated.scanning());
    int across = Map.of("444", 1, "411", 4, "mono", 0).getOrDefault(kind.group(1), 2);
    layout =
        new Y4mFrame.Layout(
            width,
            height,
            across,
            kind.group(1).equals("420") ? 2 : 1,
            kind.group(2) == null ? 8 : Integer.parseInt(kind.group(2)),
            header.contains("XCOLORRANGE=FULL"),
            kind.group().equals("420mpeg2") || kind.group(1).equals("422"),
            scanning != Clip.Scanning.PROGRESSIVE,
            pixelAspect(tags.getOrDefault('A', "")),
            stated
                .matrix()
                .or(
                    () ->
                        VideoFacts.matrixNamed(
                            header.replaceFirst(".* XCOLORMATRIX=(\\w+).*", "$1")))
                .orElse(Y4mFrame.matrixFor(width, height)));
  }

  /** 0:0 stands for unknown. */
  private static double pixelAspect(String tag) {
    Matcher ratio = Pattern.compile("([1-9]\\d{0,8}):([1-9]\\d{0,8})").matcher(tag);
    return ratio.matches()
        ? Floats.clamp(
            Double.parseDouble(ratio.group(1)) / Double.parseDouble(ratio.group(2)), 0.1, 10)
        : 1;
  }

  public Clip.Scanning scanning() {
    return scanning;
  }

  /** The frame rate, if the header states a usable one. */
  public OptionalDouble framesPerSecond() {
    return framesPerSecond >= 0.01 && framesPerSecond <= 1000
        ? OptionalDouble.of(framesPerSecond)
        : OptionalDouble.empty();
  }

  /** Whether the video ended in the middle of a frame, which is left out. */
  public boolean cutShort() {
    return cutShort;
  }

  public Optional<Rows> next() {
    Optional<String> mark = line();
    if (mark.isPresent() && !mark.get().startsWith("FRAME")) {
      throw TriscanException.file("is damaged y4m video: a frame does not start where it should");
    }
    try {
      byte[] bytes = mark.isEmpty() ? new byte[0] : spare.poll();
      // A small frame is read in one piece; a large one grows as its bytes come, in case the header
      // lied.
      boolean grown = bytes == null && layout.bytes() > LARGEST_TRUSTED_BYTES;
      if (bytes == null) {
        bytes = grown ? in.readNBytes(layout.bytes()) : new byte[layout.bytes()];
      }
      int got = grown ? bytes.length : in.readNBytes(bytes, 0, bytes.length);
      cutShort |= mark.isPresent() && got < layout.bytes();
      return got < layout.bytes() ? Optional.empty() : Optional.of(new Y4mFrame(layout, bytes));
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }

  /** Takes back a frame that nothing will read again, so that its memory holds a later one. */
  public void recycle(Rows frame) {
    spare.push(((Y4mFrame) frame).bytes());
  }

  private Optional<String> line() {
    try {
      StringBuilder text = new StringBuilder();
      for (int c = in.read(); c != '\n'; c = in.read()) {
        if (c < 0) {
          return Optional.empty();
        }
        if (text.append((char) c).length() > MAX_LINE) {
          throw TriscanException.file("is damaged y4m video: a header line does not end");
        }
      }
      return Optional.of(text.toString());
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }
}
