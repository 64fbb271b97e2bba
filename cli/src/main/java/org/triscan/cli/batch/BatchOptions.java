package org.triscan.cli.batch;

import java.util.function.Predicate;
import org.triscan.cli.run.Context;
import org.triscan.formats.Content;
import picocli.CommandLine.Option;

/** The options of a command that takes folders. */
public final class BatchOptions {
  @Option(
      names = {"-R", "--recursive"},
      order = 910,
      description = "Take subfolders too, and make the same ones in the output.")
  boolean recursive;

  @Option(
      names = "--skip-existing",
      order = 911,
      description = "Pass over an input whose output is there already.")
  boolean skipExisting;

  public Batch batch(Context context, Predicate<Content> wanted) {
    return new Batch(new Listing(context, recursive, wanted), skipExisting);
  }
}
