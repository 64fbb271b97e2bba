package org.triscan.cli.modes;

import java.util.Iterator;
import org.triscan.Modes;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Subcommand;
import org.triscan.formats.text.Json;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Lists the modes. */
@Command(
    name = "modes",
    description = "Lists the modes.",
    footer = {"  triscan modes", "  triscan modes --json"})
public final class ModesCommand extends Subcommand {
  private static final String ROW = "%-11s %-8s %9s %11s  %s";

  /** The names, for shell completion. */
  public static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Modes.all().stream().map(Mode::name).iterator();
    }
  }

  @Option(names = "--json", order = 0, description = "Print a JSON list.")
  boolean json;

  public ModesCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    if (json) {
      environment.print(
          Json.write(
              Modes.all().stream()
                  .map(
                      mode ->
                          Json.object(
                              "name",
                              mode.name(),
                              "description",
                              mode.description(),
                              "width",
                              mode.width(),
                              "height",
                              mode.height(),
                              "seconds",
                              Json.rounded(Modes.usualSeconds(mode), 6),
                              "pictureSeconds",
                              Json.rounded(mode.seconds(), 6),
                              "bandwidthHz",
                              Json.rounded(mode.channel().widthHz(), 0)))
                  .toList()));
      return 0;
    }
    environment.print(String.format(ROW, "MODE", "SIZE", "SECONDS", "CHANNEL", "DESCRIPTION"));
    for (Mode mode : Modes.all()) {
      environment.print(
          String.format(
              ROW,
              mode.name(),
              mode.width() + "x" + mode.height(),
              Text.number(Modes.usualSeconds(mode), mode.seconds() < 1 ? 4 : 1),
              Text.hertz(mode.channel().widthHz()),
              mode.description()));
    }
    return 0;
  }
}
