package org.triscan.cli.header;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.triscan.Decoder;
import org.triscan.cli.decode.ReceiverOptions;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.messages.Reports;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Still;
import org.triscan.cli.run.Subcommand;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.ffx.Ffx;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.text.Json;
import org.triscan.formats.text.MetaFile;
import org.triscan.signal.Details;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows and edits header fields. */
@Command(
    name = "header",
    description = "Shows the header of a signal or an .ffx file, or edits an .ffx file's.",
    footer = {
      "  triscan header photo.wav --json",
      "  triscan header photo.ffx --set title=\"Harbour at dusk\" -o titled.ffx",
      "  triscan header photo.ffx --set owner= -y"
    })
public final class HeaderCommand extends Subcommand {
  @Parameters(
      paramLabel = "INPUT",
      arity = "0..1",
      description = "A signal, an .ffx file or a decoded PNG; - for standard input.")
  List<String> given = new ArrayList<>();

  private String name = "";

  @Option(names = "--json", order = 0, description = "Print one JSON object.")
  boolean json;

  @Option(
      names = "--set",
      order = 1,
      paramLabel = "KEY=VALUE",
      description = "Set a field of an .ffx file; an empty value clears it. May be repeated.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--meta-file",
      order = 2,
      paramLabel = "FILE",
      description = "Set fields from KEY=VALUE lines or JSON.")
  @Nullable String metaFile;

  @Option(
      names = {"-o", "--output"},
      order = 3,
      paramLabel = "OUTPUT",
      description = "Where the edited file goes. Without it, -y edits INPUT itself.")
  @Nullable String output;

  @Mixin SignalInput signalInput = new SignalInput();

  public HeaderCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    name = signalInput.single(given);
    if (!settings.isEmpty() || metaFile != null || output != null) {
      edit(context);
    } else {
      signalInput.givenFor(List.of(name), environment);
      Shown shown = context.read(name, input -> read(input, context));
      show(shown.still(), shown.status());
    }
    return 0;
  }

  private void edit(Context context) {
    if (output == null && (!replace || name.equals(Environment.PIPE))) {
      throw TriscanException.usage(
          "add -o OUTPUT.ffx, or -y to edit " + Environment.display(name) + " itself");
    }
    if (json && Environment.PIPE.equals(output)) {
      throw TriscanException.usage(
          "--json and -o - both need standard output; write the .ffx to a file");
    }
    Header given = metaFile == null ? Header.EMPTY : context.read(metaFile, MetaFile::read);
    Ffx file =
        context.read(
            name,
            input -> {
              if (input.content() != Content.FFX) {
                throw TriscanException.usage(
                    "only an .ffx file can be edited; make one with 'triscan decode INPUT -o OUTPUT.ffx'");
              }
              return Ffx.read(input);
            });
    Header header = Values.withFields(file.header().with(given), settings).checked();
    context.write(output == null ? name : output, file.with(header).toBytes());
    if (json) {
      show(new Still(file.pixels(), header, file.dropouts()), Details.Parameters.READ);
    }
  }

  private record Shown(Still still, Details.Parameters status) {}

  private Shown read(Input input, Context context) {
    if (input.content() == Content.FFX) {
      return new Shown(Still.read(input), Details.Parameters.READ);
    }
    if (input.content() == Content.PICTURE) {
      PictureReader.Described file = PictureReader.described(input);
      return new Shown(
          new Still(file.picture(), file.header(false), List.of()), Details.Parameters.READ);
    }
    Recording recording = signalInput.open(input, context.messages());
    Reception first =
        new Decoder()
            .workers(context.workers())
            .denoise(false)
            .decode(recording.samples())
            .findFirst()
            .orElseThrow(() -> ReceiverOptions.noPicture(recording, List.of()));
    first
        .warnings()
        .forEach(warning -> context.messages().warn(Environment.display(name) + ": " + warning));
    return new Shown(
        new Still(first.picture(), first.header(), first.dropouts()), first.details().parameters());
  }

  private void show(Still still, Details.Parameters status) {
    Header header =
        Header.EMPTY
            .withSize(still.picture().width(), still.picture().height())
            .with(still.header());
    if (json) {
      Map<String, Object> fields = Reports.fields(header, true);
      if (status != Details.Parameters.READ) {
        fields.put(Field.CHAR_SET.label(), "");
      }
      fields.put(MetaFile.DATA_HEADER, Text.name(status));
      fields.put(MetaFile.DROPOUTS, Reports.dropouts(still.dropouts()));
      environment.print(Json.write(fields));
      return;
    }
    if (status != Details.Parameters.READ) {
      environment.print(
          (status == Details.Parameters.LOST
                  ? "The data header was lost"
                  : "The signal has no data header")
              + "; this is what was measured.");
    }
    for (Field field : Field.values()) {
      if (field == Field.CHAR_SET && status != Details.Parameters.READ) {
        continue;
      }
      String label = field.label();
      for (String line : header.get(field).lines().toList()) {
        environment.print(String.format("%-15s %s", label, Messages.printable(line)));
        label = "";
      }
    }
    still
        .dropouts()
        .forEach(
            drop ->
                environment.print(String.format("%-15s %s", "Dropout", Reports.describe(drop))));
  }
}
