package org.triscan.cli.analyze;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.triscan.cli.batch.Listing;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Rereadable;
import org.triscan.formats.text.Json;
import org.triscan.signal.TriscanException;

/** Holds each file of a folder against its namesake in another, through all their subfolders. */
record FolderCheck(String folder, String references, Comparison comparison) {
  /**
   * A file's outcome, with no pictures kept.
   *
   * @param status one of matches, differs, missing, extra and unreadable
   */
  record Entry(Junit.Check check, String status, Map<String, Object> details, int exitStatus) {
    Map<String, Object> json() {
      Map<String, Object> all = Json.object("name", check.name(), "status", status);
      all.putAll(details);
      return all;
    }
  }

  List<Entry> run() {
    Map<String, String> ours = files(folder);
    Map<String, String> theirs = files(references);
    if (ours.isEmpty() && theirs.isEmpty()) {
      throw TriscanException.file("neither folder holds a signal or a picture");
    }
    Set<String> unused = new TreeSet<>(theirs.keySet());
    List<Entry> entries = new ArrayList<>();
    ours.forEach(
        (name, file) -> {
          // Failing a namesake, a.wav goes with a.flac or a.png.
          Optional<String> partner =
              theirs.containsKey(name)
                  ? Optional.of(name)
                  : unused.stream()
                      .filter(other -> !ours.containsKey(other) && stem(other).equals(stem(name)))
                      .findFirst();
          partner.ifPresent(unused::remove);
          entries.add(
              partner
                  .map(theirs::get)
                  .map(reference -> compare(name, file, reference))
                  .orElseGet(
                      () ->
                          unpaired(
                              name, "extra", "is extra: " + references + " has no such file")));
        });
    unused.forEach(name -> entries.add(unpaired(name, "missing", "is missing from " + folder)));
    return entries;
  }

  private Map<String, String> files(String root) {
    Environment environment = comparison.context().environment();
    Map<String, String> files = new TreeMap<>();
    new Listing(comparison.context(), true, content -> true)
        .of(root)
        .forEach(item -> files.put(item.relativeName(environment), item.file()));
    return files;
  }

  private static String stem(String name) {
    return name.replaceFirst("\\.[^./]*$", "");
  }

  private static Entry unpaired(String name, String status, String words) {
    return new Entry(
        new Junit.Check(name, Junit.Result.FAILURE, Messages.printable(name + " " + words)),
        status,
        Map.of(),
        AnalyzeCommand.DIFFERS);
  }

  private Entry compare(String name, String file, String reference) {
    Context context = comparison.context();
    Optional<String> diff =
        Optional.ofNullable(comparison.options().diff)
            .map(
                into ->
                    into
                        + (into.endsWith("/") ? "" : "/")
                        + name.replace("%", "%25").replace("/", "%2F")
                        + ".png");
    try (Rereadable input = new Rereadable(file, context, true)) {
      FileCheck checked =
          FileCheck.of(input, file, Optional.of(reference), diff, false, comparison);
      Map<String, Object> details = checked.json();
      details.keySet().retainAll(List.of("against", "outsideSpec"));
      return new Entry(
          checked.check(name),
          checked.passes() ? "matches" : "differs",
          details,
          checked.passes() ? 0 : AnalyzeCommand.DIFFERS);
    } catch (TriscanException e) {
      return new Entry(
          new Junit.Check(name, Junit.Result.ERROR, String.valueOf(e.getMessage())),
          "unreadable",
          Map.of(),
          context.messages().failure("", e));
    }
  }
}
