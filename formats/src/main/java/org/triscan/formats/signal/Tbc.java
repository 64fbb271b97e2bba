package org.triscan.formats.signal;

import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Tape;
import org.triscan.formats.Facts;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.io.FileNames;
import org.triscan.signal.Marks;
import org.triscan.signal.Text;

/**
 * The fields of ld-decode and vhs-decode, as one video signal. Each is stored with a whole number
 * of lines, so every second one has a line too many. The metadata and the chroma come from the
 * files beside it, where there are any.
 */
public final class Tbc {
  private static final int SYNC_LINES = 12;
  private static final Pattern CHROMA = Pattern.compile("(?is)(.*)_chroma(\\.tbc)");

  private final Input input;
  private final Tape stored;
  private final TbcField field;
  private final Optional<TbcMetadata> metadata;
  private final Optional<Tape> chroma;
  private final TbcLevels levels;
  private final float chromaGain;
  private final Marks marks = new Marks();
  private long position;
  private long given;
  private boolean lastWasWhole;
  private boolean lacksChroma;
  private boolean ended;
  private Optional<Boolean> lastWasFirst = Optional.empty();

  /** The two latest fields given, the older first. */
  private final Deque<Block> recent = new ArrayDeque<>();

  private Tbc(Input input) {
    this.input = input;
    stored = samples(input);
    metadata = beside(input, "$", ".json").map(path -> TbcMetadata.read(input, path));
    field = metadata.map(TbcMetadata::field).orElseGet(() -> TbcField.guessed(stored));
    chroma =
        beside(input, "(?i)(\\.tbc)$", "_chroma$1")
            .map(path -> samples(input.owning(Input.of(path))));
    levels =
        new TbcLevels(
            field, metadata.flatMap(TbcMetadata::levels), stored.read(0, field.samples()).re());
    chromaGain =
        chroma.map(tape -> levels.chromaGain(tape.read(0, field.samples()).re())).orElse(0f);
  }

  public static Recording read(Input input) {
    Optional<Path> luma = input.path().flatMap(Tbc::lumaOf);
    Tbc file = new Tbc(luma.map(path -> input.owning(Input.of(path))).orElse(input));
    return new Recording(
        SampleSource.of(SignalFormat.real(file.field.rateHz()), file::next),
        SampleType.U16,
        OptionalDouble.empty(),
        new Facts(
            new ArrayList<>(),
            false,
            file.metadata.isPresent(),
            file.metadata.filter(TbcMetadata::widescreen).isPresent(),
            file.marks));
  }

  /** The file whose chroma a file holds, if it is such a one. */
  public static Optional<Path> lumaOf(Path path) {
    Matcher name = CHROMA.matcher(FileNames.last(path));
    return name.matches() ? sibling(path, name.group(1) + name.group(2)) : Optional.empty();
  }

  private static Optional<Path> beside(Input input, String ending, String replacement) {
    return input
        .path()
        .flatMap(path -> sibling(path, FileNames.last(path).replaceFirst(ending, replacement)));
  }

  private static Optional<Path> sibling(Path path, String name) {
    return Optional.of(path.resolveSibling(FileNames.path(path.getFileSystem(), name)))
        .filter(Files::isRegularFile);
  }

  private static Tape samples(Input input) {
    return new Tape(
        new Pcm(SampleType.U16, ByteOrder.LITTLE_ENDIAN, 1, Pcm.MIN_RATE_HZ)
            .read(input.stream(), Long.MAX_VALUE));
  }

  /**
   * A field keeps its last line if that puts the next vertical sync half a frame after its own.
   * Where the syncs do not show it, the metadata's field order does.
   */
  private Block next() {
    if (!stored.reaches(position + 1)) {
      if (!ended
          && metadata
              .filter(stated -> !stated.next().equals(TbcMetadata.Entry.UNKNOWN))
              .isPresent()) {
        input.warn(
            "it ends at "
                + Text.number(given / field.rateHz(), 2)
                + " s, and its JSON file lists more fields");
      }
      ended = true;
      return Block.END;
    }
    TbcMetadata.Entry entry = metadata.map(TbcMetadata::next).orElse(TbcMetadata.Entry.UNKNOWN);
    Block filler =
        entry.isFirst().isPresent() && entry.isFirst().equals(lastWasFirst)
            ? forMissingField()
            : Block.END;
    lastWasFirst = entry.isFirst();
    int halfLinesEarlier = syncHalfLine(position) - syncHalfLine(position + field.samples());
    lastWasWhole =
        Math.abs(halfLinesEarlier) == 1
            ? halfLinesEarlier > 0
            : entry.isFirst().map(first -> first == (field.height() == 263)).orElse(!lastWasWhole);
    Block out = stored.readUpTo(position, field.samples() - (lastWasWhole ? 0 : field.width()));
    if (metadata.isPresent() || chroma.isPresent()) {
      levels.standardize(out);
    }
    chroma.ifPresent(tape -> addChroma(tape, out));
    entry
        .dropouts()
        .forEach(
            span ->
                marks.add(
                    (given + span.from()) / field.rateHz(),
                    (span.to() - span.from()) / field.rateHz()));
    position += field.samples();
    given += out.length();
    stored.release(position);
    Block both = filler.slice(0, filler.length() + out.length());
    remember(out).copyTo(0, both, filler.length(), out.length());
    return both;
  }

  /**
   * The field before last stands in for one that is missing, so that those after it pair as they
   * should.
   */
  private Block forMissingField() {
    input.warn(
        "a field is missing at "
            + Text.number(given / field.rateHz(), 2)
            + " s"
            + (recent.size() < 2 ? "" : ", and the one before last is repeated"));
    Block filler = recent.size() < 2 ? Block.END : remember(recent.getFirst());
    for (int at = 0; at < filler.length(); at += field.width()) {
      marks.add((given + at) / field.rateHz(), (field.width() - 1) / field.rateHz());
    }
    given += filler.length();
    return filler;
  }

  private Block remember(Block given) {
    recent.addLast(given.slice(0, given.length()));
    if (recent.size() > 2) {
      recent.removeFirst();
    }
    return given;
  }

  private void addChroma(Tape tape, Block luma) {
    if (!lacksChroma && !tape.reaches(position + luma.length())) {
      lacksChroma = true;
      input.warn(
          "its chroma file ends at "
              + Text.number(given / field.rateHz(), 2)
              + " s, and the rest is grey");
    }
    Floats.addScaled(luma.re(), tape.read(position, luma.length()).re(), chromaGain, luma.length());
    tape.release(position + luma.length());
  }

  /** The half line of a field in which its broad pulses end. */
  private int syncHalfLine(long start) {
    float[] lines = stored.read(start, SYNC_LINES * field.width()).re();
    int half = field.width() / 2;
    double[] means =
        IntStream.range(0, 2 * SYNC_LINES)
            .mapToDouble(k -> Floats.mean(lines, k * half + half / 3, k * half + 2 * half / 3))
            .toArray();
    double middle = (Stats.quantile(means, 0) + Stats.median(means)) / 2;
    return IntStream.range(0, means.length).filter(k -> means[k] < middle).max().orElse(0);
  }
}
