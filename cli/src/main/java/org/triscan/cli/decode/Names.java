package org.triscan.cli.decode;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.batch.Numbered;
import org.triscan.cli.run.Context;
import org.triscan.formats.io.Drafts;
import org.triscan.signal.TriscanException;

/**
 * Where one input's pictures go: to numbered names, or to names made of each one's fields, which
 * never replace a file.
 */
record Names(Numbered numbered, boolean byFields, Context context) {
  /** The first free name: as filled in, or with a number. Its folders are made. */
  String get(int number, Fields fields) {
    if (!byFields) {
      return numbered.get(number);
    }
    Numbered siblings = new Numbered(fields.fill(numbered.name()), false);
    Path folder = context.environment().path(siblings.name()).toAbsolutePath().resolveSibling(".");
    Batch.makeFolder(folder.normalize());
    if (number == 1) {
      Drafts.clear(folder);
    }
    return IntStream.iterate(1, k -> k + 1)
        .mapToObj(siblings::get)
        .filter(name -> !Files.exists(context.environment().path(name), LinkOption.NOFOLLOW_LINKS))
        .findFirst()
        .orElseThrow();
  }

  /** Writes a picture, and gives its name, which is another if a second run has just taken it. */
  String write(String name, Fields fields, byte[] bytes) {
    try {
      context.write(name, bytes);
      return name;
    } catch (TriscanException e) {
      if (byFields && Files.exists(context.environment().path(name), LinkOption.NOFOLLOW_LINKS)) {
        return write(get(2, fields), fields, bytes);
      }
      throw e;
    }
  }
}
