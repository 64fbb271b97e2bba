package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.triscan.cli.run.Environment;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The manual pages and the completion script are made from the command model. {@code
 * -Dtriscan.update} rewrites them.
 */
class ManualTest {
  private static final CommandLine MODEL = RootCommand.model(Environment.ofProcess());

  @Test
  void everyCommandHasItsPage() throws IOException {
    Generated.check("man/triscan.1", page(MODEL.getCommandSpec()));
    for (CommandLine command : MODEL.getSubcommands().values()) {
      Generated.check(
          "man/triscan-" + command.getCommandName() + ".1", page(command.getCommandSpec()));
    }
  }

  @Test
  void completionKnowsEveryOptionAndMode() throws IOException {
    String script = AutoComplete.bash("triscan", MODEL);
    assertThat(script).contains("--preview", "pd120", "one-line");
    Generated.check("cli/src/dist/triscan.bash", script);
  }

  private static String page(CommandSpec command) throws IOException {
    StringBuilder out =
        new StringBuilder(".\\\" Made from the command model by ManualTest; do not edit.\n");
    out.append(".TH ")
        .append(roff(command.qualifiedName("-").toUpperCase(Locale.ROOT)))
        .append(" 1 \"\" triscan \"User Commands\"\n");
    out.append(".SH NAME\n")
        .append(roff(command.qualifiedName("-")))
        .append(" \\- ")
        .append(roff(command.usageMessage().description()))
        .append('\n');
    out.append(".SH SYNOPSIS\n")
        .append(roff(command.commandLine().getHelp().synopsis(0).replaceAll("\\s+", " ").strip()))
        .append('\n');
    out.append(".SH DESCRIPTION\n").append(description(command.name()));
    out.append(command.subcommands().isEmpty() ? "" : ".SH COMMANDS\n");
    command
        .subcommands()
        .forEach((name, sub) -> item(out, name, sub.getCommandSpec().usageMessage().description()));
    out.append(".SH OPTIONS\n");
    OptionGroup group = OptionGroup.MAIN;
    for (ArgSpec input : command.positionalParameters()) {
      item(out, input.paramLabel(), input.description());
    }
    for (OptionSpec option :
        command.options().stream().sorted(Comparator.comparingInt(OptionSpec::order)).toList()) {
      if (OptionGroup.of(option) != group) {
        group = OptionGroup.of(option);
        out.append(".SS ").append(group.heading).append('\n');
      }
      item(
          out,
          String.join(", ", option.names())
              + (option.arity().max() > 0 ? " " + option.paramLabel() : ""),
          option.description());
    }
    out.append(".SH EXAMPLES\n");
    for (String line : command.usageMessage().footer()) {
      out.append(
          line.isEmpty()
              ? ".SH EXIT STATUS\n"
              : ".PP\n" + roff(line.replace("%%", "%").strip()) + "\n");
    }
    List<String> others =
        command.subcommands().isEmpty()
            ? List.of("triscan")
            : command.subcommands().keySet().stream().map(name -> "triscan-" + name).toList();
    out.append(".SH SEE ALSO\n");
    others.forEach(name -> out.append(".BR ").append(roff(name)).append(" (1),\n"));
    return out.append(".BR ffx (5)\n")
        .toString()
        .replace(
            "\n.PP\ntriscan encode photo.jpg \\-o photo.wav",
            "\ntriscan encode photo.jpg \\-o photo.wav");
  }

  /**
   * A command's paragraphs in man/descriptions.txt, which follow a line with its name in brackets.
   */
  private static String description(String name) throws IOException {
    String text =
        Files.readString(Outside.ROOT.resolve("man/descriptions.txt"))
            .split("\\[" + name + "]\n", -1)[1]
            .split("\n\\[", -1)[0];
    return Stream.of(text.strip().split("\n\n", -1))
        .map(paragraph -> roff(paragraph.split("\n", -1)) + "\n")
        .collect(Collectors.joining(".PP\n"));
  }

  private static void item(StringBuilder out, String name, String... description) {
    out.append(".TP\n\\fB")
        .append(roff(name))
        .append("\\fR\n")
        .append(roff(description))
        .append('\n');
  }

  private static String roff(String... lines) {
    return String.join(" ", lines)
        .replace("\\", "\\e")
        .replace("-", "\\-")
        .replace("'", "\\(aq")
        .replaceFirst("^\\.", "\\\\&.");
  }
}
