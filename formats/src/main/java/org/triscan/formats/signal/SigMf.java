package org.triscan.formats.signal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.math.Floats;
import org.triscan.formats.Capture;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.audio.Parts;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.text.Json;
import org.triscan.formats.text.TextFile;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Mode;
import org.triscan.signal.Remedy;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** SigMF 1.2 recordings: a metadata file beside a data file, or both in a tar archive. */
public final class SigMf {
  public static final String META = ".sigmf-meta";
  public static final String DATA = ".sigmf-data";

  private static final int MAX_META_BYTES = 16 << 20;
  private static final Pattern DATATYPE =
      Pattern.compile("([rc])(f32|f64|i32|u32|i16|u16|i8|u8)(_le|_be)?");

  /** A capture, whose samples may start with bytes that are none. */
  private record Segment(long firstSample, long headerBytes, Capture capture) {}

  private record Description(
      Pcm pcm,
      List<Segment> captures,
      long trailingBytes,
      long statedSamples,
      Optional<String> dataset) {
    Recording open(Input owner, InputStream data, long size) throws IOException {
      long held =
          (size - trailingBytes - captures.stream().mapToLong(Segment::headerBytes).sum())
              / pcm.frameBytes();
      if (held < statedSamples) {
        owner.warn(
            "is cut short: it holds "
                + Math.max(0, held)
                + " of the "
                + statedSamples
                + " samples that its metadata speaks of");
      }
      Iterator<Integer> next = IntStream.range(0, captures.size()).iterator();
      long[] left = {Math.max(0, size - trailingBytes)};
      return Parts.joined(
          owner,
          () -> {
            if (!next.hasNext() || left[0] == 0) {
              return Optional.empty();
            }
            int k = next.next();
            long header = Math.min(left[0], captures.get(k).headerBytes());
            data.skipNBytes(header);
            long samples =
                k + 1 == captures.size()
                    ? Long.MAX_VALUE
                    : captures.get(k + 1).firstSample()
                        - (k == 0 ? 0 : captures.get(k).firstSample());
            long bytes =
                (long)
                    Floats.clamp(
                        (double) samples * pcm.frameBytes(), 0, (double) (left[0] - header));
            left[0] -= header + bytes;
            return Optional.of(
                new Recording(
                    pcm.read(data, bytes), pcm.type(), List.of(captures.get(k).capture())));
          });
    }
  }

  private SigMf() {}

  /** The other file of a pair, or this one: the path with the given ending. */
  public static Path sibling(Path path, String ending) {
    return path.resolveSibling(
        FileNames.path(
            path.getFileSystem(),
            FileNames.last(path).replaceFirst("(?i)\\.sigmf(-meta|-data)?$", "") + ending));
  }

  /**
   * The metadata for a signal that holds one picture, or one run of video, in all of its samples.
   */
  public static byte[] metadata(Pcm pcm, long samples, Optional<Mode> mode, Header header) {
    String type =
        (pcm.channels() > 1 ? "c" : "r")
            + Text.name(pcm.type()).replace('s', 'i')
            + (pcm.type().bytes() > 1 ? "_le" : "");
    Map<String, Object> global =
        Json.object(
            "core:datatype",
            type,
            "core:version",
            "1.2.0",
            "core:sample_rate",
            Json.rounded(pcm.rateHz(), 6),
            "core:recorder",
            "triscan",
            "core:extensions",
            List.of(Json.object("name", "triscan", "version", "1.0.0", "optional", true)));
    List<Object> annotations = new ArrayList<>();
    mode.ifPresent(
        sent -> {
          Map<String, Object> picture =
              Json.object(
                  "core:sample_start",
                  0,
                  "core:sample_count",
                  samples,
                  "core:label",
                  sent.name(),
                  "triscan:mode",
                  sent.name(),
                  "triscan:width",
                  sent.width(),
                  "triscan:height",
                  sent.height());
          if (!header.get(Field.TITLE).isEmpty()) {
            picture.put("core:comment", header.get(Field.TITLE));
          }
          annotations.add(picture);
        });
    Object all =
        Json.object(
            "global",
            global,
            "captures",
            List.of(Json.object("core:sample_start", 0)),
            "annotations",
            annotations);
    return (Json.write(all) + "\n").getBytes(StandardCharsets.UTF_8);
  }

  public static Recording read(Input input, OptionalDouble rateHz) throws IOException {
    Path path =
        input
            .path()
            .orElseThrow(
                () ->
                    TriscanException.file(
                        "is half of a SigMF pair, which a pipe cannot carry; give the file's name"));
    boolean isData = input.name().toLowerCase(Locale.ROOT).endsWith(DATA);
    Description description =
        describe(
            (isData ? other(input, sibling(path, META)) : input).readAll(MAX_META_BYTES), rateHz);
    Path data = description.dataset().map(path::resolveSibling).orElse(sibling(path, DATA));
    return description.open(
        input, (isData ? input : other(input, data)).stream(), Files.size(isData ? path : data));
  }

  private static Input other(Input input, Path path) {
    if (!Files.isRegularFile(path)) {
      throw TriscanException.file("needs " + path.getFileName() + " beside it, which is missing");
    }
    return input.owning(Input.of(path));
  }

  /**
   * Every recording of an archive, in the order of their samples. A pipe needs each one's metadata
   * first.
   */
  public static Recording readArchive(Input input, OptionalDouble rateHz) throws IOException {
    Map<String, Description> described = new HashMap<>();
    boolean[] isCut = {false};
    if (input.path().isPresent()) {
      try (Input again = Input.of(input.path().get())) {
        nextData(Archive.of(again), described, rateHz, false);
      } catch (EOFException cut) {
        if (described.isEmpty()) {
          throw TriscanException.file("is cut short, before its metadata; copy it again", cut);
        }
        // What is there can still be read, and the cut is reported when it is reached.
        isCut[0] = true;
      }
    }
    Archive archive = Archive.of(input);
    int[] found = {0};
    return Parts.joined(
        input,
        () -> {
          Optional<Archive.Member> data = nextData(archive, described, rateHz, true);
          if (data.isEmpty() && found[0] > 0) {
            return Optional.empty();
          }
          if (isCut[0] && data.map(member -> described.get(stem(member))).isEmpty()) {
            throw new EOFException();
          }
          found[0]++;
          Description description =
              data.map(member -> described.get(stem(member)))
                  .orElseThrow(
                      () ->
                          TriscanException.file(
                              "is an archive without a "
                                  + (data.isEmpty() ? DATA : META)
                                  + " file where one is needed; unpack it and give the "
                                  + META
                                  + " file"));
          return Optional.of(
              description.open(input, archive.contents(), data.orElseThrow().size()));
        });
  }

  private static String stem(Archive.Member member) {
    return member.name().substring(0, member.name().lastIndexOf('.'));
  }

  /** Reads the metadata on the way to the next data file, or to the end. */
  private static Optional<Archive.Member> nextData(
      Archive archive, Map<String, Description> described, OptionalDouble rateHz, boolean stops)
      throws IOException {
    for (Optional<Archive.Member> next = archive.next(); next.isPresent(); next = archive.next()) {
      if (next.get().name().endsWith(META)) {
        if (next.get().size() > MAX_META_BYTES && next.get().size() != Archive.UNKNOWN_SIZE) {
          throw TriscanException.file(
              "has SigMF metadata past the limit of " + MAX_META_BYTES + " bytes");
        }
        byte[] metadata = archive.contents().readNBytes(MAX_META_BYTES);
        if (metadata.length < next.get().size() && next.get().size() != Archive.UNKNOWN_SIZE) {
          throw new EOFException();
        }
        described.put(stem(next.get()), describe(metadata, rateHz));
      } else if (stops && next.get().name().endsWith(DATA)) {
        return next;
      }
    }
    return Optional.empty();
  }

  private static Description describe(byte[] bytes, OptionalDouble givenRateHz) {
    Map<?, ?> all = Json.parseObject(TextFile.decode(bytes));
    if (!(all.get("global") instanceof Map<?, ?> global)) {
      throw TriscanException.file("is not SigMF metadata: it has no \"global\" object");
    }
    Matcher datatype = DATATYPE.matcher(String.valueOf(global.get("core:datatype")));
    if (!datatype.matches()) {
      throw TriscanException.file(
          "has no SigMF core:datatype that triscan reads; convert it to ci16_le or cf32_le");
    }
    if (Json.number(global, "core:num_channels").orElse(1) != 1) {
      throw TriscanException.file("holds several SigMF channels; split them first");
    }
    double rateHz =
        givenRateHz.orElseGet(
            () ->
                Json.number(global, "core:sample_rate")
                    .orElseThrow(
                        () ->
                            TriscanException.usage("has no core:sample_rate")
                                .with(Remedy.STATE_RATE)));
    Pcm pcm =
        new Pcm(
            SampleType.valueOf(datatype.group(2).replace('i', 's').toUpperCase(Locale.ROOT)),
            "_be".equals(datatype.group(3)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            datatype.group(1).equals("c") ? 2 : 1,
            rateHz);
    long stated =
        Stream.of("captures", "annotations")
            .flatMap(key -> objects(all, key))
            .mapToLong(
                part ->
                    (long)
                        (Json.number(part, "core:sample_start").orElse(0)
                            + Json.number(part, "core:sample_count").orElse(0)
                            - Json.number(global, "core:offset").orElse(0)))
            .max()
            .orElse(0);
    // A data file's name has no folder in it, so a recording cannot point outside its own.
    Optional<String> dataset =
        global.get("core:dataset") instanceof String name && name.matches("[^/\\\\\\p{Cntrl}]+")
            ? Optional.of(name)
            : Optional.empty();
    return new Description(
        pcm,
        captures(all, (long) Json.number(global, "core:offset").orElse(0)),
        Math.max(0, (long) Json.number(global, "core:trailing_bytes").orElse(0)),
        stated,
        dataset);
  }

  /** Samples are numbered from the offset, which is that of the data file's first. */
  private static List<Segment> captures(Map<?, ?> all, long offset) {
    List<Segment> found =
        objects(all, "captures")
            .map(
                capture ->
                    new Segment(
                        Math.max(
                            0, (long) Json.number(capture, "core:sample_start").orElse(0) - offset),
                        Math.max(0, (long) Json.number(capture, "core:header_bytes").orElse(0)),
                        new Capture(
                            0,
                            Json.number(capture, "core:frequency"),
                            time(capture.get("core:datetime")))))
            .toList();
    return found.isEmpty() ? List.of(new Segment(0, 0, Capture.UNKNOWN)) : found;
  }

  private static Optional<Instant> time(@Nullable Object stated) {
    try {
      return Optional.of(OffsetDateTime.parse(String.valueOf(stated)).toInstant())
          .filter(time -> Math.abs(time.getEpochSecond()) < 1L << 33);
    } catch (DateTimeException none) {
      return Optional.empty();
    }
  }

  private static Stream<Map<?, ?>> objects(Map<?, ?> all, String key) {
    return all.get(key) instanceof List<?> list
        ? list.stream().filter(Map.class::isInstance).map(item -> (Map<?, ?>) item)
        : Stream.empty();
  }
}
