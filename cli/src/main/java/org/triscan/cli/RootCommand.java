package org.triscan.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.triscan.cli.analyze.AnalyzeCommand;
import org.triscan.cli.channel.ChannelCommand;
import org.triscan.cli.decode.DecodeCommand;
import org.triscan.cli.encode.EncodeCommand;
import org.triscan.cli.header.HeaderCommand;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.modes.ModesCommand;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Subcommand;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line as a whole: which commands there are, and how their arguments are read. */
@Command(
    name = "triscan",
    mixinStandardHelpOptions = true,
    synopsisSubcommandLabel = "COMMAND",
    description = "Turns pictures into slow-scan and analog television signals, and back.",
    commandListHeading = "%nCommands:%n",
    footerHeading = "%nExamples:%n",
    footer = {
      "  triscan encode photo.jpg -o photo.wav",
      "  triscan decode recording.wav -o picture.png",
      "  triscan encode --help",
      "",
      "Exit status: 0 done; 1 --against or --strict found a difference; 2 wrong usage; 3 a file could not be read or written; 4 no picture in the signal."
    })
final class RootCommand {
  private static final List<String> NAMES =
      List.of("encode", "decode", "analyze", "header", "channel", "modes");

  private RootCommand() {}

  private static Subcommand named(String name, Environment environment) {
    return switch (name) {
      case "encode" -> new EncodeCommand(environment);
      case "decode" -> new DecodeCommand(environment);
      case "analyze" -> new AnalyzeCommand(environment);
      case "header" -> new HeaderCommand(environment);
      case "channel" -> new ChannelCommand(environment);
      default -> new ModesCommand(environment);
    };
  }

  /**
   * The model of every command, with its choices as users type them, for the manual pages and
   * completion.
   */
  static CommandLine model(Environment environment) {
    CommandLine all = model(environment, NAMES);
    for (CommandLine command : all.getSubcommands().values()) {
      for (CommandLine.Model.OptionSpec option : List.copyOf(command.getCommandSpec().options())) {
        if (option.type().isEnum()) {
          List<String> names =
              Arrays.stream(option.type().getEnumConstants())
                  .map(value -> Text.name((Enum<?>) value))
                  .toList();
          command
              .getCommandSpec()
              .remove(option)
              .addOption(option.toBuilder().completionCandidates(names).build());
        }
      }
    }
    return all;
  }

  private static CommandLine model(Environment environment, List<String> names) {
    // picocli would load the classes of dates and databases, which no option has.
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
    CommandLine line = new CommandLine(new RootCommand());
    line.getCommandSpec().version(Main.version());
    for (String name : names) {
      line.addSubcommand(name, named(name, environment));
    }
    for (Class<?> type : List.of(double.class, Double.class, Values.Size.class)) {
      register(line, type, "");
    }
    for (CommandLine command : line.getSubcommands().values()) {
      for (CommandLine.Model.OptionSpec option : command.getCommandSpec().options()) {
        if (option.type().isEnum()) {
          register(command, option.type(), option.longestName());
        }
      }
    }
    // A file whose name starts with @ is a file, and quotes in a value are part of it.
    return line.setExpandAtFiles(false)
        .setTrimQuotes(false)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(24)
        .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
  }

  private static <T> void register(CommandLine command, Class<T> type, String option) {
    command.registerConverter(type, new Converter<>(type, option));
  }

  // These three are classes because a lambda for one of picocli's interfaces keeps all of that
  // interface's classes out of the class-data archive.

  private record Converter<T>(Class<T> type, String option)
      implements CommandLine.ITypeConverter<T> {
    @SuppressWarnings("unchecked") // A cast by the class itself would refuse a primitive's box.
    @Override
    public T convert(String text) {
      try {
        return (T) Values.read(type, option, text);
      } catch (TriscanException e) {
        throw new CommandLine.TypeConversionException(String.valueOf(e.getMessage()));
      }
    }
  }

  private record UsageHandler(Messages messages) implements CommandLine.IParameterExceptionHandler {
    @Override
    public int handleParseException(CommandLine.ParameterException e, String[] args) {
      return messages.failure("", TriscanException.usage(usageProblem(e)));
    }
  }

  private record Runner() implements CommandLine.IExecutionStrategy {
    @Override
    public int execute(CommandLine.ParseResult parsed) {
      parsed.subcommands().forEach(RootCommand::noteFirstOptions);
      parsed.subcommands().stream()
          .filter(CommandLine.ParseResult::isUsageHelpRequested)
          .forEach(asked -> OptionGroup.arrange(asked.commandSpec()));
      return new CommandLine.RunLast().execute(parsed);
    }
  }

  private static void noteFirstOptions(CommandLine.ParseResult parsed) {
    Subcommand command = parsed.commandSpec().commandLine().getCommand();
    for (CommandLine.Model.OptionSpec option : parsed.matchedOptions()) {
      parsed
          .commandSpec()
          .mixins()
          .forEach(
              (field, mixin) -> {
                if (mixin.options().contains(option)) {
                  command.firstOptions.putIfAbsent(mixin.userObject(), option.longestName());
                }
              });
    }
  }

  static int execute(String[] given, Environment environment) {
    Messages messages = new Messages(environment, 0, false);
    List<String> args = commandFirst(given);
    if (args.isEmpty()) {
      return messages.failure(
          "",
          TriscanException.usage(
              "a command is needed, such as encode or decode; see 'triscan --help'"));
    }
    try {
      // Building a command's model takes longer than a small job, so only the one named is built.
      List<String> names =
          args.get(0).startsWith("-")
              ? NAMES
              : List.of(Text.choose("command", args.get(0), NAMES, name -> name));
      CommandLine line = model(environment, names);
      // A PrintWriter would hide a failure to write.
      StringWriter help = new StringWriter();
      line.setOut(new PrintWriter(help));
      line.setParameterExceptionHandler(new UsageHandler(messages));
      line.setExecutionStrategy(new Runner());
      int status = line.execute(args.toArray(new String[0]));
      if (!help.toString().isEmpty()) {
        environment.print(help.toString().stripTrailing());
      }
      return status;
    } catch (TriscanException e) {
      return messages.failure("", e);
    }
  }

  /** Takes "help encode" and "-q encode" too. */
  private static List<String> commandFirst(String[] given) {
    List<String> args = new ArrayList<>(List.of(given));
    if (!args.isEmpty() && args.get(0).equals("help")) {
      args.set(0, "--help");
    }
    for (int i = 1; i < args.size() && args.get(i - 1).startsWith("-"); i++) {
      if (NAMES.contains(args.get(i))) {
        args.add(0, args.remove(i));
        break;
      }
    }
    return args;
  }

  private static String usageProblem(CommandLine.ParameterException e) {
    String problem =
        String.valueOf(e.getMessage())
            .replaceFirst("^Invalid value for option '[^']*': (unknown)", "$1");
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched
        && unmatched.isUnknownOption()) {
      String typed = unmatched.getUnmatched().get(0).replaceFirst("(?s)=.*", "");
      problem +=
          Text.nearest(
                  typed,
                  e.getCommandLine().getCommandSpec().options().stream()
                      .map(CommandLine.Model.OptionSpec::longestName)
                      .toList())
              .map(name -> " (did you mean " + name + "?)")
              .orElse("");
    }
    return Character.toLowerCase(problem.charAt(0))
        + problem.substring(1)
        + "; see '"
        + e.getCommandLine().getCommandSpec().qualifiedName()
        + " --help'";
  }
}
