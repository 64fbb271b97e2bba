package org.triscan.cli.decode;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Still;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Recycler;
import org.triscan.formats.Output;
import org.triscan.formats.io.Shutdown;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.signal.FfmpegOutput;
import org.triscan.formats.video.VideoFormat;
import org.triscan.formats.video.Y4mWriter;
import org.triscan.picture.Adjustments;
import org.triscan.picture.Clip;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.signal.Details;
import org.triscan.signal.Header;
import org.triscan.signal.TriscanException;

/**
 * Where one input's pictures go: a file each, or one video. Files are made on the workers, and
 * written in order.
 */
final class PictureSink implements AutoCloseable {

  private record Pending(String name, Fields fields, CompletableFuture<byte[]> bytes) {}

  private final Names names;
  private final BiConsumer<String, Fields> written;

  /** The first picture of a video or a stream, which gives it its name. */
  private Optional<Pending> opened = Optional.empty();

  private String latest = "";
  private final Optional<PictureType> type;
  private final Adjustments adjustments;
  private final Context context;
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final boolean single;
  private final String format;
  private final VideoOptions videoOptions;
  private final Optional<Path> soundFile;
  private Optional<VideoFile> video = Optional.empty();
  private final Recycler recycler = new Recycler();
  private Optional<Output> stream = Optional.empty();
  private boolean unread;

  private int count;

  PictureSink(
      Names names,
      BiConsumer<String, Fields> written,
      String format,
      Adjustments adjustments,
      VideoOptions videoOptions) {
    this.format = format;
    this.written = written;
    this.videoOptions = videoOptions;
    this.names = names;
    this.adjustments = adjustments;
    context = names.context();
    type = isVideo(format) ? Optional.empty() : Optional.of(typeOf(format));
    if (!names.byFields()) {
      context.check(names.numbered().get(1));
    }
    soundFile =
        FfmpegOutput.isVideo(format)
            ? Optional.of(FfmpegOutput.temporaryFolder().resolve("sound.wav"))
            : Optional.empty();
    soundFile.ifPresent(path -> path.toFile().deleteOnExit());
    single = type.isEmpty() || context.environment().isStream(names.numbered().name());
  }

  static boolean isVideo(String format) {
    return format.equals("y4m") || FfmpegOutput.isVideo(format);
  }

  /** Where the planes of video come back to, once they are written. */
  Recycler recycler() {
    return recycler;
  }

  /** Where television's sound goes, if the video has room for it. */
  Optional<Path> soundFile() {
    return soundFile;
  }

  static PictureType typeOf(String name) {
    return PictureType.named(name)
        .orElseThrow(
            () ->
                TriscanException.usage(
                    (name.isEmpty()
                            ? "the output's format is not known"
                            : "cannot write a picture as '" + name + "'")
                        + "; use the extension or -f png, jpeg, tiff, bmp, ffx, y4m, mp4 or mkv"));
  }

  /** Whether television's frames are wanted one by one. */
  boolean wantsFrames() {
    return type.isEmpty() || names.numbered().isPattern();
  }

  /** Whether the pictures go to one video. */
  boolean isVideo() {
    return type.isEmpty();
  }

  /**
   * Takes a picture, and gives the name that it will have. A picture of video is taken over, and
   * written later; any other is written at once.
   */
  String add(Still still, Fields fields, Details.Video pace, double pixelAspect, boolean ofVideo) {
    String name = opened.map(Pending::name).orElseGet(() -> names.get(++count, fields));
    Values.Size own = new Values.Size(still.picture().width(), still.picture().height());
    if (isVideo()) {
      VideoFormat wanted =
          new VideoFormat(
              own.width(),
              own.height(),
              pace.picturesPerSecond(),
              pixelAspect,
              pace.interlaced() ? Clip.Scanning.TOP_FIRST : Clip.Scanning.PROGRESSIVE,
              videoOptions.depth);
      video.filter(file -> ofVideo).ifPresent(file -> file.compare(wanted));
      video =
          video.or(() -> Optional.of(new VideoFile(name, format, wanted, videoOptions, context)));
    } else if (single && stream.isEmpty()) {
      stream = Optional.of(context.create(name));
    }
    Values.Size size =
        video
            .map(file -> new Values.Size(file.format().width(), file.format().height()))
            .orElse(own);
    Supplier<byte[]> job =
        () -> {
          byte[] bytes = bytes(still, size);
          if (ofVideo && still.picture() instanceof Picture used) {
            used.planes().forEach(recycler::give);
          }
          return bytes;
        };
    pending.add(new Pending(name, fields, context.workers().submit(job)));
    opened = opened.or(() -> Optional.of(pending.getLast()).filter(unused -> single));
    flush(ofVideo ? context.workers().lookAhead() - 1 : 0);
    return ofVideo || single ? name : latest;
  }

  private byte[] bytes(Still still, Values.Size size) {
    Header header = still.header();
    for (String change : adjustments.changes()) {
      header = header.logged(change);
    }
    Picture picture =
        adjustments.apply(Fit.PAD.apply(still.picture(), size.width(), size.height()));
    return type.isEmpty()
        ? Y4mWriter.frame(picture, videoOptions.depth)
        : type.get().encode(picture, header, still.dropouts(), still.mode(), still.notes());
  }

  private void flush(int keep) {
    while (pending.size() > keep) {
      Pending next = pending.remove();
      byte[] bytes = Workers.await(next.bytes());
      if (single) {
        write(bytes);
      } else {
        latest = names.write(next.name(), next.fields(), bytes);
        written.accept(latest, next.fields());
      }
    }
  }

  private void write(byte[] bytes) {
    try {
      if (!unread) {
        video.ifPresent(file -> file.write(bytes));
        stream.ifPresent(output -> output.write(bytes));
      }
    } catch (Output.PipeClosed gone) {
      unread = true;
    }
  }

  /** Whether the pictures go to a pipe whose reader has left. */
  boolean isUnread() {
    return unread;
  }

  void finish() {
    flush(0);
    if (!unread) {
      video.ifPresent(file -> file.finish(soundFile.filter(Files::exists)));
      stream.ifPresent(Output::commit);
      opened.ifPresent(file -> written.accept(file.name(), file.fields()));
    }
  }

  @Override
  public void close() {
    stream.ifPresent(Output::close);
    video.ifPresent(VideoFile::close);
    soundFile.ifPresent(
        path ->
            Stream.of(path, Objects.requireNonNull(path.getParent())).forEach(Shutdown::discard));
  }
}
