package org.triscan.cli.batch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.io.Notice;
import org.triscan.formats.signal.RawName;
import org.triscan.formats.signal.SigMf;
import org.triscan.formats.signal.Tbc;
import org.triscan.signal.TriscanException;

/**
 * Lists the files of a folder that a command can use, in name order.
 *
 * @param wanted the contents that the command reads
 */
public record Listing(Context context, boolean recursive, Predicate<Content> wanted) {
  /** A file, and the subfolders between it and the folder that was named. */
  public record Item(String file, List<String> folders) {
    public String relativeName(Environment environment) {
      return folders.stream().map(folder -> folder + "/").collect(Collectors.joining())
          + FileNames.last(environment.path(file));
    }
  }

  /** Files that go with a recording, and are none themselves. */
  private static final Pattern COMPANION =
      Pattern.compile("(?is).*\\.(txt|md|log|json|xml|html?|pdf|ini|db|srt|vtt|ya?ml|sha\\d*|md5)");

  private static final Pattern SAMPLES = Pattern.compile("(?is).*\\.(csv|tbc|raw|bin|dat|iq)");

  /** Text under such a name is a download that failed. */
  private static final Pattern MEDIA =
      Pattern.compile(
          "(?is).*\\.(wav|flac|mp3|ogg|opus|m4a|mp4|mkv|aiff?|au|y4m|sigmf.*|ffx|png|jpe?g|tiff?|bmp|gif|webp)");

  /** Each folder among the inputs gives way to its files. */
  public List<Item> of(List<String> inputs) {
    List<Item> items = new ArrayList<>();
    for (String input : inputs) {
      boolean folder =
          !input.equals(Environment.PIPE) && Files.isDirectory(context.environment().path(input));
      List<Item> found = folder ? of(input) : List.of(new Item(input, List.of()));
      if (found.isEmpty()) {
        throw TriscanException.file(
            input
                + ": the folder holds no files to use"
                + (recursive ? "" : "; --recursive looks in its subfolders"));
      }
      items.addAll(found);
    }
    // A shell's *.tbc names both files of a pair.
    Set<Path> named =
        items.stream()
            .map(item -> context.environment().path(item.file()))
            .collect(Collectors.toSet());
    items.removeIf(
        item ->
            Tbc.lumaOf(context.environment().path(item.file()))
                .filter(named::contains)
                .isPresent());
    return items;
  }

  public List<Item> of(String folder) {
    return list(context.environment().path(folder), List.of());
  }

  private List<Item> list(Path folder, List<String> folders) {
    List<Item> items = new ArrayList<>();
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry :
          entries
              .filter(path -> !FileNames.last(path).startsWith("."))
              .sorted(Comparator.comparing(FileNames::last))
              .toList()) {
        if (recursive && Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
          items.addAll(
              list(
                  entry,
                  Stream.concat(folders.stream(), Stream.of(FileNames.last(entry))).toList()));
        } else if (Files.isRegularFile(entry)
            && !FileNames.last(entry).endsWith(SigMf.DATA)
            && Tbc.lumaOf(entry).isEmpty()
            && !FileNames.last(entry).endsWith(".tbc.json")
            && isUsable(entry)) {
          items.add(new Item(FileNames.text(entry), folders));
        }
      }
    } catch (IOException e) {
      throw Failures.reading(e).about(FileNames.text(folder));
    }
    return items;
  }

  /** What may be a damaged input is tried, so that it fails aloud. */
  private boolean isUsable(Path file) {
    try (Input input = Input.of(file)) {
      Content content = input.content();
      boolean plain = content == Content.UNKNOWN || content == Content.EMPTY;
      boolean samples =
          SAMPLES.matcher(input.name()).matches() || RawName.of(input.name()).type().isPresent();
      boolean stray =
          plain
              ? COMPANION.matcher(input.name()).matches()
                  || (!samples && !MEDIA.matcher(input.name()).matches() && isText(input))
              : !wanted.test(content);
      if (stray) {
        context
            .messages()
            .notice(
                FileNames.text(file), new Notice(false, "skipped, as it is not for this command"));
      }
      return !stray;
    } catch (TriscanException unreadable) {
      return true;
    }
  }

  private static boolean isText(Input input) {
    String head = new String(input.peek(Content.SIGNATURE_BYTES), ISO_8859_1);
    return head.contains("\n") && head.chars().allMatch(c -> c >= ' ' || Character.isWhitespace(c));
  }
}
