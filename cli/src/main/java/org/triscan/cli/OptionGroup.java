package org.triscan.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The headings of the help and the manual pages. An option's {@code order} says which it goes
 * under.
 */
enum OptionGroup {
  MAIN(Integer.MIN_VALUE, "Options"),
  FAST_FAX(100, "Fast Fax"),
  CLASSIC(150, "Classic SSTV"),
  TELEVISION(200, "Television"),
  CONTROLS(300, "Picture controls"),
  EQUIPMENT(400, "Players and receivers"),
  COMPARISON(500, "Checks"),
  INPUT(890, "Inputs and batches"),
  GENERAL(1000, "General");

  private final int firstOrder;
  final String heading;

  OptionGroup(int firstOrder, String heading) {
    this.firstOrder = firstOrder;
    this.heading = heading;
  }

  static OptionGroup of(OptionSpec option) {
    return Stream.of(values())
        .filter(group -> group.firstOrder <= option.order())
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  /** Groups a command's options. The parser does without, since groups slow it down. */
  static void arrange(CommandSpec command) {
    Map<OptionGroup, List<OptionSpec>> groups =
        command.options().stream()
            .sorted(Comparator.comparingInt(OptionSpec::order))
            .collect(Collectors.groupingBy(OptionGroup::of, TreeMap::new, Collectors.toList()));
    groups.remove(MAIN);
    groups.forEach(
        (group, options) -> {
          ArgGroupSpec.Builder builder =
              ArgGroupSpec.builder()
                  .validate(false)
                  .exclusive(false)
                  .order(group.firstOrder)
                  .heading("%n" + group.heading + ":%n");
          for (OptionSpec option : options) {
            command.remove(option);
            builder.addArg(option.toBuilder().build());
          }
          command.addArgGroup(builder.build());
        });
  }
}
