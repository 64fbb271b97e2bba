package org.triscan.formats.signal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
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
      Pattern.compile("([rc])(f32|f64|i32|i16|u16|i8|u8)(_le|_be)?");

  private record Description(
      Pcm pcm, long headerBytes, OptionalDouble centreHz, Optional<String> dataset) {
    Recording open(InputStream data, long limit) throws IOException {
      data.skipNBytes(headerBytes);
      return new Recording(pcm.read(data, Math.max(0, limit - headerBytes)), pcm.type(), centreHz);
    }
  }

  private SigMf() {}

  /** The other file of a pair, or this one: the path with the given ending. */
  public static Path sibling(Path path, String ending) {
    return path.resolveSibling(
        String.valueOf(path.getFileName()).replaceFirst("(?i)\\.sigmf(-meta|-data)?$", "")
            + ending);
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
    return description.open((isData ? input : other(input, data)).stream(), Long.MAX_VALUE);
  }

  private static Input other(Input input, Path path) {
    if (!Files.isRegularFile(path)) {
      throw TriscanException.file("needs " + path.getFileName() + " beside it, which is missing");
    }
    return input.owning(Input.of(path));
  }

  public static Recording readArchive(Input input, OptionalDouble rateHz) throws IOException {
    long metaBytes = Tar.seek(input.stream(), META);
    if (metaBytes > MAX_META_BYTES) {
      throw TriscanException.file(
          "has SigMF metadata past the limit of " + MAX_META_BYTES + " bytes");
    }
    Description description = describe(input.stream().readNBytes((int) metaBytes), rateHz);
    input.stream().skipNBytes(Tar.padding(metaBytes));
    // The data may have come first.
    InputStream rest =
        input.path().map(path -> input.owning(Input.of(path))).orElse(input).stream();
    return description.open(rest, Tar.seek(rest, DATA));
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
    if (number(global, "core:num_channels").orElse(1) != 1) {
      throw TriscanException.file("holds several SigMF channels; split them first");
    }
    double rateHz =
        givenRateHz.orElseGet(
            () ->
                number(global, "core:sample_rate")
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
    Map<?, ?> capture =
        all.get("captures") instanceof List<?> list
                && !list.isEmpty()
                && list.get(0) instanceof Map<?, ?> first
            ? first
            : Map.of();
    // A data file's name has no folder in it, so a recording cannot point outside its own.
    Optional<String> dataset =
        global.get("core:dataset") instanceof String name && name.matches("[^/\\\\\\p{Cntrl}]+")
            ? Optional.of(name)
            : Optional.empty();
    return new Description(
        pcm,
        Math.max(0, (long) number(capture, "core:header_bytes").orElse(0)),
        number(capture, "core:frequency"),
        dataset);
  }

  private static OptionalDouble number(Map<?, ?> object, String key) {
    try {
      return object.get(key) instanceof String text
          ? OptionalDouble.of(Double.parseDouble(text))
          : OptionalDouble.empty();
    } catch (NumberFormatException e) {
      throw TriscanException.file("has a " + key + " that is not a number", e);
    }
  }
}
